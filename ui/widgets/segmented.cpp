#include "ui/widgets/segmented.h"

#include <QAbstractButton>
#include <QHBoxLayout>
#include <QPainter>

namespace driftmap {

namespace {

/// Paints its part of one rounded bar that spans the parent.
class Segment : public QAbstractButton {
public:
    QSize sizeHint() const override { return fontMetrics().size(0, text().section('\n', 0, 0)) + QSize(14, 4); }

    QColor accent;

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        painter.setRenderHint(QPainter::Antialiasing);
        painter.setOpacity(parentWidget()->isEnabled() ? 1 : 0.38);
        const auto color = [this](QPalette::ColorRole role) { return palette().color(QPalette::Active, role); };
        QColor track = color(QPalette::WindowText);
        track.setAlphaF(underMouse() && isEnabled() ? 0.14F : 0.06F);
        painter.setPen(Qt::NoPen);
        painter.setBrush(track);
        painter.drawRoundedRect(parentWidget()->rect().translated(-pos()), 5, 5);
        const bool lit = isChecked();
        painter.setBrush(lit ? QBrush(accent.isValid() ? accent : color(QPalette::Highlight)) : Qt::NoBrush);
        painter.setPen(hasFocus() ? QPen(color(QPalette::WindowText), 1, Qt::DotLine) : Qt::NoPen);
        painter.drawRoundedRect(QRectF(rect()).adjusted(0.5, 0.5, -0.5, -0.5), 5, 5);
        painter.setPen(color(lit ? QPalette::HighlightedText : QPalette::WindowText));
        painter.setOpacity(painter.opacity() * (isChecked() ? 1 : 0.8));
        const QString second = text().section('\n', 1);
        painter.drawText(rect().adjusted(0, 0, 0, second.isEmpty() ? 0 : -14), Qt::AlignCenter,
                         text().section('\n', 0, 0));
        QFont small;
        small.setPixelSize(10);
        painter.setFont(small);
        painter.drawText(rect().adjusted(0, height() / 2, 0, -2), Qt::AlignCenter, second);
    }
};

} // namespace

Segmented::Segmented(const QString& name, const QStringList& choices) {
    setAccessibleName(name);
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins({});
    row->setSpacing(0);
    for (int index = 0; index < choices.size(); ++index) {
        auto* segment = new Segment;
        segment->setText(choices[index]);
        segment->setAccessibleName(name + ": " + choices[index].section('\n', 0, 0));
        segment->setCheckable(true);
        segment->setFocusPolicy(Qt::TabFocus);
        segment->setAttribute(Qt::WA_Hover);
        segment->setSizePolicy(QSizePolicy::Minimum, QSizePolicy::Minimum);
        group_.addButton(segment, index);
        row->addWidget(segment, 1);
    }
    connect(&group_, &QButtonGroup::idClicked, this, &Segmented::chosen);
}

void Segmented::setAccent(int index, const QColor& color) {
    static_cast<Segment*>(button(index))->accent = color;
}

void Segmented::setCurrent(int index) {
    group_.setExclusive(false);
    for (QAbstractButton* segment : group_.buttons())
        segment->setChecked(group_.id(segment) == index);
    group_.setExclusive(true);
}

} // namespace driftmap
