#include "ui/panels/timeline.h"

#include "ui/draw/curves.h"
#include "ui/draw/picture.h"

#include <QMouseEvent>

namespace driftmap {

namespace {
constexpr double trackMargin = 16;
constexpr double trackY = 22;
} // namespace

Timeline::Timeline(Session& session) : session_(session) {
    setAccessibleName("Timeline");
    setToolTip("Drag to look back through the run. Play returns to it.");
    setOrientation(Qt::Horizontal);
    setFixedHeight(32);
    setFocusPolicy(Qt::StrongFocus);
    setPageStep(25);
    connect(this, &QAbstractSlider::valueChanged, this, [this](int wished) {
        const int epoch = std::max(wished, earliest());
        session_.scrub(epoch < reached() ? std::optional(epoch) : std::nullopt);
        refresh();
    });
    connect(&session, &Session::frameChanged, this, &Timeline::refresh);
}

int Timeline::earliest() const {
    const std::shared_ptr<const Snapshot> first = session_.frame()->history.at(0);
    return first ? first->epoch : 0;
}

int Timeline::reached() const {
    const Frame& frame = *session_.frame();
    return std::max(frame.run ? frame.run->epoch() : 0, frame.twin ? frame.twin->epoch() : 0);
}

void Timeline::refresh() {
    const Frame& frame = *session_.frame();
    const QSignalBlocker quiet(this);
    setMaximum(
        std::max({1, reached(), frame.run ? frame.run->lastEpoch() : 0, frame.twin ? frame.twin->lastEpoch() : 0}));
    setValue(session_.scrubbed().value_or(reached()));
    update();
}

double Timeline::xOf(int epoch) const {
    return trackMargin + (width() - 2 * trackMargin) * epoch / maximum();
}

void Timeline::mousePressEvent(QMouseEvent* event) {
    mouseMoveEvent(event);
}

void Timeline::mouseMoveEvent(QMouseEvent* event) {
    setValue(
        std::min(reached(), qRound((event->position().x() - trackMargin) / (width() - 2 * trackMargin) * maximum())));
}

void Timeline::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    const Canvas canvas{painter, size(), 1, {palette().window().color(), palette().windowText().color()}};
    const QColor accent = palette().color(QPalette::Active, QPalette::Highlight);
    for (const auto& [begin, end, color] :
         {std::tuple(0, maximum(), canvas.theme.faint(0.15F)), std::tuple(earliest(), reached(), accent)}) {
        painter.setPen(QPen(color, 4, Qt::SolidLine, Qt::RoundCap));
        painter.drawLine(QPointF(xOf(begin), trackY), QPointF(xOf(end), trackY));
    }
    const std::optional<Run>& run = session_.frame()->run;
    const std::map<int, QString> marks = run ? changeMarks(run->log()) : std::map<int, QString>();
    for (auto mark = marks.begin(); mark != marks.end(); ++mark) {
        const double x = xOf(mark->first);
        const double end = std::next(mark) == marks.end() ? width() : xOf(std::next(mark)->first);
        if (end - x > 30)
            canvas.text({x - 4, 1, end - x - 4, 14}, Qt::AlignLeft, mark->second, drawingFont(11), 0.8F);
        painter.setPen(Qt::NoPen);
        painter.setBrush(canvas.theme.ink);
        painter.drawPolygon(QPolygonF{{x, trackY - 6}, {x + 5, trackY}, {x, trackY + 6}, {x - 5, trackY}});
    }
    painter.setPen(QPen(hasFocus() ? canvas.theme.ink : palette().base().color(), 1.5));
    painter.setBrush(accent);
    painter.drawEllipse(QPointF(xOf(value()), trackY), 6.5, 6.5);
}

} // namespace driftmap
