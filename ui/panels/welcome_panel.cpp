#include "ui/panels/welcome_panel.h"

#include "engine/formats/read.h"
#include "ui/draw/scene.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/icons.h"

#include <QFile>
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

constexpr QSize exampleSize(154, 118);

/// Made as any other map is, so that it is never out of date.
QImage exampleImage(const QString& resource, double ratio, const Progress& progress) {
    QFile bundled(resource);
    InputFile file(resource.toStdString(), bundled.open(QIODevice::ReadOnly) ? bundled.readAll().toStdString() : "");
    const auto data = std::make_shared<Dataset>(makeDataset(readStream(file, {}, progress), {}, {}, progress));
    Run run(stagesOf(*data), Recipe().settings(data->shape()), progress);
    complete(run, {}, progress);
    Look look;
    look.edges = data->kind() == DataKind::Graph;
    look.classNames = false;
    look.pointSize = 1.4;
    const Scene scene = sceneOf(data, run, look);
    QImage image = renderPicture({exampleSize * ratio, ratio, {Qt::transparent, Qt::gray}, [&](const Canvas& canvas) {
                                      paintScene(canvas, scene);
                                  }});
    image.setDevicePixelRatio(ratio);
    return image;
}

QPushButton* exampleCard(QAction* example, Job& painting, double ratio) {
    auto* card = new QPushButton;
    card->setAccessibleName(example->text());
    card->setFixedSize(exampleSize + QSize(20, 104));
    card->setCursor(Qt::PointingHandCursor);
    auto* column = new QVBoxLayout(card);
    auto* picture = new QLabel;
    picture->setFixedSize(exampleSize);
    painting.follow([resource = example->data().toString(),
                     ratio](const Progress& progress) { return exampleImage(resource, ratio, progress); },
                    [picture](const QImage& image) { picture->setPixmap(QPixmap::fromImage(image)); });
    column->addWidget(picture);
    column->addWidget(centeredLabel(example->text(), 1.25, true));
    QLabel* about = hintLabel(example->toolTip());
    about->setAlignment(Qt::AlignHCenter | Qt::AlignTop);
    column->addWidget(about);
    QObject::connect(card, &QPushButton::clicked, example, &QAction::trigger);
    return card;
}

} // namespace

WelcomePanel::WelcomePanel(Opener& opener, Session& session) {
    connect(&session, &Session::opened, &painting_, &Job::cancel);
    setBackgroundRole(QPalette::Base);
    setAutoFillBackground(true);
    auto* logo = new QLabel;
    logo->setPixmap(logoIcon().pixmap(QSize(44, 44), devicePixelRatioF()));
    auto* cards = new QHBoxLayout;
    cards->setSpacing(14);
    cards->addStretch();
    for (QAction* example : opener.examples->actions())
        cards->addWidget(exampleCard(example, painting_, devicePixelRatioF()));
    cards->addStretch();
    auto* open = new QPushButton("Open your own file…");
    open->setAccessibleName("Open your own file");
    open->setMinimumSize(220, 36);
    connect(open, &QPushButton::clicked, opener.browse, &QAction::trigger);

    auto* column = new QVBoxLayout(this);
    column->setSpacing(6);
    column->addStretch(2);
    auto* name = new QHBoxLayout;
    name->addStretch();
    name->addWidget(logo);
    name->addWidget(centeredLabel("Driftmap", 2.4, true));
    name->addStretch();
    column->addLayout(name);
    column->addWidget(
        centeredLabel("Watch a table settle into a map, and turn t-SNE into UMAP with one switch.", 1.1, false));
    column->addStretch(1);
    column->addWidget(headingLabel("Start with an example"), 0, Qt::AlignHCenter);
    column->addLayout(cards);
    column->addStretch(1);
    column->addWidget(open, 0, Qt::AlignHCenter);
    column->addWidget(centeredLabel("or drop it anywhere here", 0.9, false));
    column->addStretch(3);
}

} // namespace driftmap
