#include "ui/panels/timeline.h"

#include "engine/map/view/method_name.h"
#include "ui/draw/curves.h"
#include "ui/draw/picture.h"

#include <QMouseEvent>

namespace driftmap {

namespace {
constexpr double trackMargin = 16;
constexpr double trackY = 22;
constexpr double lossTop = 3;
} // namespace

Timeline::Timeline(Session& session, Diagnostics& diagnostics) : session_(session), diagnostics_(diagnostics) {
    diagnostics.serve(*this, Diagnostics::Loss);
    connect(&diagnostics, &Diagnostics::curvesChanged, this, qOverload<>(&QWidget::update));
    setAccessibleName("Timeline");
    setToolTip("Drag to look back through the run. Play returns to it. The curve is the loss.");
    setOrientation(Qt::Horizontal);
    setFixedHeight(43);
    setFocusPolicy(Qt::StrongFocus);
    setPageStep(25);
    connect(this, &QAbstractSlider::valueChanged, this, [this](int wished) {
        const int epoch = std::max(wished, earliest());
        session_.scrub(epoch < reached() ? std::optional(epoch) : std::nullopt);
        refresh();
    });
    connect(&session, &Session::mapChanged, this, &Timeline::refresh);
}

int Timeline::earliest() const {
    const std::shared_ptr<const Snapshot> first = session_.map()->past.at(0);
    return first ? first->epoch : 0;
}

int Timeline::reached() const {
    const Map& map = *session_.map();
    return std::max(map.run ? map.run->epoch() : 0, map.twin ? map.twin->epoch() : 0);
}

void Timeline::refresh() {
    const Map& map = *session_.map();
    const QSignalBlocker quiet(this);
    setVisible(!map.data || !map.data->times);
    setMaximum(std::max({1, reached(), map.run ? map.run->lastEpoch() : 0, map.twin ? map.twin->lastEpoch() : 0}));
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

/// Each stretch under one definition has a scale of its own.
void Timeline::paintLoss(const Canvas& canvas) const {
    const std::map<int, Reading>& readings = diagnostics_.readings();
    for (auto first = readings.begin(); first != readings.end();) {
        QPolygonF line;
        for (const auto definition = first->second.definition;
             first != readings.end() && first->second.definition == definition; ++first)
            if (std::isfinite(first->second.loss))
                line << QPointF(xOf(first->first), first->second.loss);
        const QRectF range = line.boundingRect();
        if (line.size() < 2 || range.height() <= 0)
            continue;
        for (QPointF& point : line)
            point.setY(std::lerp(trackY - 6, lossTop, (point.y() - range.top()) / range.height()));
        canvas.painter.setPen(QPen(canvas.theme.faint(0.5F), 1.2));
        canvas.painter.drawPolyline(line);
        canvas.painter.setPen(Qt::NoPen);
        canvas.painter.setBrush(canvas.theme.faint(0.07F));
        canvas.painter.drawPolygon(line << QPointF(range.right(), trackY) << QPointF(range.left(), trackY));
    }
    if (readings.size() > 1)
        canvas.text({0, lossTop - 2, width() - trackMargin, 13}, Qt::AlignRight, "loss", drawingFont(10), 0.6F);
}

void Timeline::paintPhases(const Canvas& canvas) const {
    const Map& map = *session_.map();
    if (!map.run)
        return;
    const std::map<int, QString> marks = changeMarks(map.run->log());
    struct Stretch {
        QString name;
        double dial;
    };
    std::map<int, Stretch> stretches;
    bool early = false;
    for (const std::shared_ptr<const Snapshot>& snapshot : map.past.snapshots()) {
        const bool turned = std::exchange(early, snapshot->exaggeration > 1) != (snapshot->exaggeration > 1);
        if (stretches.empty() || turned)
            stretches[snapshot->epoch] = {early ? "early" : "running as " + qtText(methodName(snapshot->settings)),
                                          snapshot->settings.normalize};
    }
    Settings settings = map.run->firstSettings();
    for (const Change& change : gesturesOf(map.run->log())) {
        change.applyTo(settings);
        const QString& mark = marks.at(change.epoch);
        const bool atEnd = change.value == "on" || change.value == "off";
        const bool onlyDial = mark == qtText("normalize " + change.value) && change.value != "row";
        stretches[change.epoch] = {onlyDial ? (atEnd ? "flip to " : "turn to ") + qtText(methodName(settings)) : mark,
                                   settings.normalize};
    }
    for (auto each = stretches.begin(); each != stretches.end(); ++each) {
        const int last = std::next(each) == stretches.end() ? maximum() : std::next(each)->first;
        const double x = xOf(each->first);
        canvas.painter.setPen(QPen(dialColor(each->second.dial), 4, Qt::SolidLine, Qt::RoundCap));
        canvas.painter.drawLine(QPointF(x, trackY), QPointF(xOf(std::min(last, reached())), trackY));
        if (xOf(last) - x > 28)
            canvas.text({x, trackY + 6, xOf(last) - x - 3, 14}, Qt::AlignLeft, each->second.name, drawingFont(11),
                        0.8F);
        canvas.painter.setPen(QPen(canvas.theme.ink, 1));
        canvas.painter.setBrush(canvas.theme.ink);
        if (marks.contains(each->first))
            canvas.painter.drawPolygon(QPolygonF{{x, trackY - 5}, {x + 4, trackY}, {x, trackY + 5}, {x - 4, trackY}});
        else
            canvas.painter.drawLine(QPointF(x, trackY - 4), QPointF(x, trackY + 4));
    }
}

void Timeline::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    const Canvas canvas{painter, size(), 1, {palette().window().color(), palette().windowText().color()}};
    paintLoss(canvas);
    painter.setPen(QPen(canvas.theme.faint(0.15F), 4, Qt::SolidLine, Qt::RoundCap));
    painter.drawLine(QPointF(xOf(0), trackY), QPointF(xOf(maximum()), trackY));
    paintPhases(canvas);
    painter.setPen(QPen(hasFocus() ? palette().highlight().color() : canvas.theme.ink, 2));
    painter.setBrush(palette().base());
    painter.drawEllipse(QPointF(xOf(value()), trackY), 5.5, 5.5);
}

} // namespace driftmap
