#include "ui/widgets/dial.h"

#include "ui/draw/theme.h"

#include <QAbstractButton>
#include <QMouseEvent>
#include <QPainter>
#include <QVBoxLayout>

namespace driftmap {

namespace {

constexpr int dialNotches = 100;

class DialTrack : public QAbstractSlider {
public:
    DialTrack() {
        setAccessibleName("Dial");
        setOrientation(Qt::Horizontal);
        setRange(0, dialNotches);
        setSingleStep(dialNotches / 20);
        setPageStep(dialNotches / 4);
        setFixedHeight(20);
        setFocusPolicy(Qt::StrongFocus);
        setCursor(Qt::PointingHandCursor);
    }

protected:
    void mousePressEvent(QMouseEvent* event) override {
        setSliderDown(event->button() == Qt::LeftButton);
        mouseMoveEvent(event);
    }
    void mouseMoveEvent(QMouseEvent* event) override {
        if (isSliderDown())
            setValue(qRound(dialNotches * (event->position().x() - inset) / (width() - 2 * inset)));
    }
    void mouseReleaseEvent(QMouseEvent* /*event*/) override { setSliderDown(false); }
    /// Scrolling past it turns nothing.
    void wheelEvent(QWheelEvent* event) override { event->ignore(); }

    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        painter.setRenderHint(QPainter::Antialiasing);
        const QLineF line(inset, height() / 2.0, width() - inset, height() / 2.0);
        QLinearGradient colors(line.p1(), line.p2());
        colors.setStops({{0, dialColor(0)}, {1, dialColor(1)}});
        painter.setPen(QPen(colors, 6, Qt::SolidLine, Qt::RoundCap));
        painter.drawLine(line);
        painter.setPen(QPen(palette().window(), 1.5));
        for (const double quarter : {0.25, 0.5, 0.75})
            painter.drawLine(line.pointAt(quarter) - QPointF(0, 3), line.pointAt(quarter) + QPointF(0, 3));
        const double position = double(value()) / dialNotches;
        painter.setPen(QPen(hasFocus() ? palette().windowText().color() : dialColor(position), 3));
        painter.setBrush(palette().base());
        painter.drawEllipse(line.pointAt(position), 8, 8);
    }

private:
    static constexpr double inset = 10;
};

} // namespace

Dial::Dial() : ends_(new Segmented("Normalization", {"UMAP", "", "t-SNE"})), track_(new DialTrack) {
    ends_->setFont(drawingFont(16, true));
    ends_->setFixedHeight(40);
    ends_->setAccent(0, umapColor);
    ends_->setAccent(2, tsneColor);
    ends_->button(1)->setEnabled(false);
    ends_->button(1)->setFixedWidth(50);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(2);
    column->addWidget(ends_);
    column->addWidget(track_);
    connect(ends_, &Segmented::chosen, this, [this](int side) { emit turned(side == 0 ? 0 : 1, false); });
    connect(track_, &QAbstractSlider::sliderReleased, this, [this] { dragged_ = false; });
    connect(track_, &QAbstractSlider::valueChanged, this, [this](int notch) {
        emit turned(double(notch) / dialNotches, std::exchange(dragged_, track_->isSliderDown()));
    });
}

void Dial::present(double position, const QString& off, const QString& on) {
    const int side = position == 0 ? 0 : position == 1 ? 2 : 1;
    ends_->setCurrent(side);
    ends_->setAccent(1, dialColor(position));
    ends_->button(1)->setVisible(side == 1);
    ends_->button(0)->setText(side == 1 ? off.section('\n', 0, 0) : off);
    ends_->button(1)->setText(side == 1 ? QString::number(position, 'f', 2) : "");
    ends_->button(2)->setText(side == 1 ? on.section('\n', 0, 0) : on);
    const QSignalBlocker quiet(track_);
    track_->setValue(qRound(dialNotches * position));
}

} // namespace driftmap
