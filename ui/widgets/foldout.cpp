#include "ui/widgets/foldout.h"

#include <QSettings>
#include <QToolButton>
#include <QVBoxLayout>

namespace driftmap {

QWidget* makeFoldout(const QString& title, QWidget* content, bool openAtFirst) {
    auto* heading = new QToolButton;
    heading->setText(title);
    heading->setAccessibleName(title);
    heading->setAutoRaise(true);
    heading->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    heading->setIconSize({10, 10});
    heading->setFocusPolicy(Qt::TabFocus);
    auto* foldout = new QWidget;
    auto* column = new QVBoxLayout(foldout);
    column->setContentsMargins({});
    column->setSpacing(2);
    column->addWidget(heading);
    column->addWidget(content);

    const QString key = "open/" + title;
    const auto setOpen = [=](bool open) {
        content->setVisible(open);
        heading->setArrowType(open ? Qt::DownArrow : Qt::RightArrow);
    };
    QObject::connect(heading, &QToolButton::clicked, foldout, [=] {
        QSettings().setValue(key, content->isHidden());
        setOpen(content->isHidden());
    });
    setOpen(QSettings().value(key, openAtFirst).toBool());
    return foldout;
}

} // namespace driftmap
