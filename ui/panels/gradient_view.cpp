#include "ui/panels/gradient_view.h"

#include "ui/widgets/controls.h"

#include <QEvent>
#include <QMouseEvent>
#include <QPushButton>
#include <QVBoxLayout>

namespace driftmap {

namespace {

/// At most a few hundred, from among the edges of at most 100,000 points.
auto pairsIn(const Snapshot& snapshot, const GradientPlot::Region& region) {
    constexpr std::size_t mostPairs = 400;
    auto pairs = std::make_shared<std::vector<std::array<Index, 2>>>();
    const Graph& edges = *snapshot.model->edges;
    for (const Index i : std::span(snapshot.model->shuffled).first(std::min<std::size_t>(edges.size(), 100'000))) {
        for (std::size_t e = edges.offsets[i]; e < edges.offsets[i + 1] && pairs->size() < mostPairs; ++e) {
            if (edges.targets[e] < i || edges.weights[e] < region.affinities.first ||
                edges.weights[e] > region.affinities.second)
                continue;
            const float distance =
                std::sqrt(squaredDistance(snapshot.layout->at(i), snapshot.layout->at(edges.targets[e])));
            if (distance >= region.distances.first && distance <= region.distances.second)
                pairs->push_back({i, edges.targets[e]});
        }
    }
    return pairs;
}

} // namespace

GradientView::GradientView(Session& session, Appearance& appearance, Diagnostics& diagnostics, Exporter& exporter,
                           bool large)
    : exportPicture(makeAction(this, "&Gradient Heatmap…", {},
                               [this, &exporter] {
                                   if (const std::optional<GradientPlot> shown = plot())
                                       exporter.exportPicture(
                                           "-gradient",
                                           [shown](const FigureStyle& style, const Theme& screen) {
                                               return shown->picture(style, screen);
                                           },
                                           PictureKind::Plot);
                               })),
      session_(session), appearance_(appearance), diagnostics_(diagnostics) {
    part_->setCurrent(int(ForcePart::Net));
    scale_->setCurrent(1);
    pairs_->setChecked(true);
    pairs_->setAccessibleName("Real pairs");
    pairs_->setToolTip("Where a sample of the run's neighbor pairs and random pairs lie now");
    surface_->setAccessibleName("Gradient heatmap");
    surface_->setMinimumSize(220, 172);
    surface_->setMouseTracking(true);
    surface_->setCursor(Qt::CrossCursor);
    surface_->installEventFilter(this);
    const auto invalidate = [this] { stale_ = true; };
    auto* column = new QVBoxLayout(this);
    auto* row = new QHBoxLayout;
    column->addWidget(surface_, 1);
    if (large) {
        row->addWidget(subject_ = new Segmented("Show", {"This run", "t-SNE, UMAP, Frobenius"}), 3);
        subject_->setCurrent(1);
        connect(subject_, &Segmented::chosen, this, invalidate);
        row->addWidget(part_, 2);
    } else {
        column->setContentsMargins({});
        column->setSpacing(4);
        column->addWidget(part_);
    }
    row->addWidget(scale_, 1);
    row->addWidget(pairs_);
    column->addLayout(row);
    if (large) {
        auto* save = new QPushButton("Export…");
        connect(save, &QPushButton::clicked, exportPicture, &QAction::trigger);
        row->addWidget(save);
    }
    diagnostics.serve(*surface_, Diagnostics::Weight);
    connect(part_, &Segmented::chosen, this, invalidate);
    connect(scale_, &Segmented::chosen, this, invalidate);
    connect(pairs_, &QCheckBox::toggled, this, invalidate);
    connect(&session, &Session::mapChanged, this, invalidate);
    connect(&diagnostics, &Diagnostics::sideMeasured, this, invalidate);
    connect(&session, &Session::ticked, this, &GradientView::redraw);
}

std::optional<GradientPlot> GradientView::plot() const {
    GradientPlot result{{}, static_cast<ForcePart>(part_->current()), scale_->current() == 1};
    const std::shared_ptr<const Snapshot> snapshot = session_.snapshot(Side::Live);
    const std::shared_ptr<const PointForces> forces = diagnostics_.forces(Side::Live);
    const bool compares = subject_ && subject_->current() == 1;
    if (compares)
        result.panels = GradientPanel::published();
    if (snapshot && forces) {
        const double weight = snapshot->model->objective.isNormalized() ? forces->weight : snapshot->model->fixedWeight;
        std::ranges::copy(compares ? GradientPanel::steps(*snapshot, weight)
                                   : std::vector{GradientPanel::of(*snapshot, weight, pairs_->isChecked())},
                          std::back_inserter(result.panels));
    }
    return result.panels.empty() ? std::nullopt : std::optional(result);
}

void GradientView::redraw() {
    if (!stale_ || job_.busy() || !isVisible() || !rest_.hasExpired())
        return;
    stale_ = false;
    rest_.setRemainingTime(120);
    pairs_->setEnabled(!subject_ || subject_->current() == 0);
    const Picture picture{surface_->size() * devicePixelRatioF(),
                          devicePixelRatioF(),
                          {Qt::transparent, palette().windowText().color()},
                          [shown = plot()](const Canvas& canvas) {
                              if (shown)
                                  shown->paint(canvas);
                              else
                                  canvas.text(canvas.rect(), Qt::AlignCenter, "Appears once the run has begun.",
                                              drawingFont(11), 0.6F);
                          }};
    job_.start([picture](const Progress&) { return renderPicture(picture); },
               [this](QImage image) {
                   image_ = std::move(image);
                   surface_->update();
               });
}

void GradientView::light(std::optional<QPointF> point) {
    const std::optional<GradientPlot> shown = point ? plot() : std::nullopt;
    const std::optional<GradientPlot::Region> region =
        shown && point ? shown->regionAt(*point, surface_->size()) : std::nullopt;
    lighting_.cancel();
    if (region)
        lighting_.start([snapshot = session_.snapshot(Side::Live),
                         within = *region](const Progress&) { return pairsIn(*snapshot, within); },
                        [this, dataset = session_.map()->data](const auto& pairs) {
                            if (dataset == session_.map()->data)
                                appearance_.set(&Look::litPairs, pairs);
                        });
    else if (appearance_.look().litPairs)
        appearance_.set(&Look::litPairs, nullptr);
}

bool GradientView::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() == QEvent::MouseMove)
        light(static_cast<QMouseEvent*>(event)->position());
    else if (event->type() == QEvent::Leave)
        light({});
    if (event->type() == QEvent::Paint)
        QPainter(surface_).drawImage(surface_->rect(), image_);
    stale_ |= event->type() == QEvent::Resize || event->type() == QEvent::PaletteChange;
    return false;
}

} // namespace driftmap
