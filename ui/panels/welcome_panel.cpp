#include "ui/panels/welcome_panel.h"

#include "ui/widgets/controls.h"

#include <QPushButton>
#include <QVBoxLayout>

namespace driftmap {

namespace {

QLabel* centeredLabel(const QString& text, double size, bool bold) {
    QLabel* label = plainLabel(text);
    QFont font = label->font();
    font.setPointSizeF(size * font.pointSizeF());
    font.setBold(bold);
    label->setFont(font);
    label->setAlignment(Qt::AlignCenter);
    return label;
}

QPushButton* exampleCard(QAction* example) {
    auto* card = new QPushButton;
    card->setAccessibleName(example->text());
    card->setFixedSize(190, 104);
    card->setCursor(Qt::PointingHandCursor);
    auto* column = new QVBoxLayout(card);
    column->addWidget(centeredLabel(example->text(), 1.25, true));
    QLabel* about = hintLabel(example->toolTip());
    about->setAlignment(Qt::AlignHCenter | Qt::AlignTop);
    column->addWidget(about);
    QObject::connect(card, &QPushButton::clicked, example, &QAction::trigger);
    return card;
}

} // namespace

WelcomePanel::WelcomePanel(Opener& opener) {
    setBackgroundRole(QPalette::Base);
    setAutoFillBackground(true);
    auto* logo = new QLabel;
    logo->setPixmap(QIcon(":/resources/driftmap.svg").pixmap(QSize(72, 72), devicePixelRatioF()));
    auto* cards = new QHBoxLayout;
    cards->setSpacing(14);
    cards->addStretch();
    for (QAction* example : opener.examples->actions())
        cards->addWidget(exampleCard(example));
    cards->addStretch();
    auto* open = new QPushButton("Open your own file…");
    open->setMinimumSize(220, 36);
    connect(open, &QPushButton::clicked, opener.browse, &QAction::trigger);

    auto* column = new QVBoxLayout(this);
    column->setSpacing(10);
    column->addStretch(2);
    column->addWidget(logo, 0, Qt::AlignHCenter);
    column->addWidget(centeredLabel("Driftmap", 2.4, true));
    column->addWidget(
        centeredLabel("Watch a table settle into a map, and turn t-SNE into UMAP with one switch.", 1.1, false));
    column->addSpacing(28);
    column->addWidget(headingLabel("Start with an example"), 0, Qt::AlignHCenter);
    column->addLayout(cards);
    column->addSpacing(22);
    column->addWidget(open, 0, Qt::AlignHCenter);
    column->addWidget(centeredLabel("or drop it anywhere here", 0.9, false));
    column->addStretch(3);
}

} // namespace driftmap
