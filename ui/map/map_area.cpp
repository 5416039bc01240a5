#include "ui/map/map_area.h"

#include "engine/map/view/method_name.h"
#include "ui/draw/added.h"
#include "ui/draw/moves.h"
#include "ui/map/hover_card.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/icons.h"

#include <QGridLayout>
#include <QHBoxLayout>
#include <QVBoxLayout>

namespace driftmap {

MapArea::MapArea(Session& session, Appearance& appearance, const Diagnostics& diagnostics)
    : fit(makeAction(this, "&Fit and Follow", {"F"}, [this] { view().follow(); })),
      zoomIn(makeAction(this, "Zoom &In", {"Ctrl++", "+", "="}, [this] { zoom(1.4); })),
      zoomOut(makeAction(this, "Zoom &Out", {"Ctrl+-", "-"}, [this] { zoom(1 / 1.4); })), tools(new QActionGroup(this)),
      session_(session), appearance_(appearance), diagnostics_(diagnostics) {
    fit->setIconText("Fit");
    fit->setIcon(glyphIcon(Glyph::Fit));
    auto* row = new QHBoxLayout;
    row->setSpacing(1);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addLayout(row, 1);
    column->addWidget(makeMorphBar());
    for (const Side side : allSides) {
        views_[std::size_t(side)].view = makeView();
        row->addWidget(side == Side::Live ? panelArea_ : &view(side), 1);
        const auto refreshSide = [this, side] { refresh(side); };
        connect(&session, &Session::mapChanged, this, refreshSide);
        connect(&appearance, &Appearance::changed, this, refreshSide);
        connect(&diagnostics, &Diagnostics::sideMeasured, this, refreshSide);
    }
    auto* grid = new QGridLayout(panelArea_);
    grid->setContentsMargins({});
    grid->setSpacing(1);
    grid->addWidget(panels_.emplace_back(&view()), 0, 0);
    view(Side::Twin).setAccessibleName("Compared map");
    view(Side::Pin).setAccessibleName("Pinned map");
    swaying_.setInterval(30);
    connect(&swaying_, &QTimer::timeout, this, [this] { refresh(Side::Live); });
    addTools();
    auto* card = new HoverCard(this);
    connect(&appearance, &Appearance::hoveredAdded, card, [this, card](Index added, QPoint place) {
        card->describeAdded(appearance_.look().added->rows, added, place);
    });
    connect(&appearance, &Appearance::hovered, card, [this, card](std::optional<Index> point) {
        const QList<MapView*> all = findChildren<MapView*>();
        const auto under = std::ranges::find_if(all, &QWidget::underMouse);
        const MapView& shown = under == all.end() ? view() : **under;
        if (point && shown.scene().layout)
            card->describe(shown, *point);
        else
            card->dismiss();
    });
}

MapArea::~MapArea() {
    delete findChild<HoverCard*>(); // a view that goes from under the mouse would wake it
}

MapView* MapArea::makeView() {
    auto* made = new MapView(this);
    new MapInput(*made, appearance_, tool_);
    connect(made, &MapView::steered, this, [this, made] {
        for (MapView* other : findChildren<MapView*>())
            if (other != made)
                other->mirror(*made);
        if (!made->following() && appearance_.colorChoice().kind == ValueKey::Clusters)
            appearance_.finder().want(Finding::FinerClusters);
    });
    return made;
}

void MapArea::showPanels(const Scene& scene) {
    const bool isSingle = !scene.layout || session_.second() || appearance_.showsDistances();
    const std::vector<Scene> scenes = isSingle ? std::vector{scene} : appearance_.multiples()->scenesOf(scene);
    while (panels_.size() < scenes.size()) {
        MapView* panel = panels_.emplace_back(makeView());
        panel->setAccessibleName(QString("Panel %1").arg(panels_.size()));
    }
    for (std::size_t p = 0; p < std::max(panelCount_, scenes.size()); ++p) {
        panels_[p]->setScene(p < scenes.size() ? scenes[p] : Scene());
        if (p >= panelCount_)
            panels_[p]->setCamera(view().scene().camera, view().following());
    }
    if (std::exchange(panelCount_, scenes.size()) != scenes.size())
        arrangePanels();
}

void MapArea::arrangePanels() {
    const std::size_t fixed = panelCount_ > 1 && appearance_.multiples() ? appearance_.multiples()->columns : 1;
    const std::size_t columns = fixed > 0 ? fixed : bestColumns(panelCount_, size());
    auto* grid = static_cast<QGridLayout*>(panelArea_->layout());
    for (std::size_t p = 1; p < panels_.size(); ++p) {
        grid->removeWidget(panels_[p]);
        if (p < panelCount_)
            grid->addWidget(panels_[p], int(p / columns), int(p % columns));
        panels_[p]->setVisible(p < panelCount_);
    }
}

void MapArea::addTools() {
    const auto add = [this](Tool tool, Glyph glyph, const char* text, const char* key, const char* tip) {
        QAction* action = tools->addAction(makeAction(this, text, {key}, [this, tool] {
            tool_ = tool;
            setCursor(tool == Tool::Move ? Qt::ArrowCursor : Qt::CrossCursor);
        }));
        action->setToolTip(QString("%1 (%2)").arg(tip, key));
        action->setIcon(glyphIcon(glyph));
        action->setCheckable(true);
        action->setChecked(tool == tool_);
    };
    add(Tool::Move, Glyph::Move, "&Move", "V", "Drag to move the map, or to turn one in space");
    add(Tool::Lasso, Glyph::Lasso, "&Lasso", "L", "Draw around points to select them. Shift adds, and Ctrl takes away");
    add(Tool::Box, Glyph::Box, "&Box", "B", "Drag a box to select points. Shift adds, and Ctrl takes away");
}

Figure MapArea::figure() const {
    Figure figure;
    for (const Side side : allSides) {
        if (!view(side).scene().layout)
            continue;
        // A figure can have all scores.
        if (QString& scores = figure.scenes.emplace_back(view(side).sceneForExport()).caption.details;
            !scores.isEmpty())
            scores = scoresText(diagnostics_.scores(side), session_.settings().byRow).leftJustified(1);
    }
    for (Scene& scene : figure.scenes) {
        if (scene.look.overlay && scene.zoom == 1) { // a strip under the points, for the field's key
            const double strip = 0.17 * std::max(scene.camera.extent.width(), scene.camera.extent.height());
            scene.camera.extent.rheight() += strip;
            scene.camera.center.ry() -= strip / 2;
        }
    }
    if (panelCount_ > 1 && appearance_.multiples())
        return {appearance_.multiples()->scenesOf(figure.scenes.front()), appearance_.multiples()->columns};
    return figure;
}

void MapArea::setSwaying(bool sways) {
    sways ? swaying_.start() : swaying_.stop();
    swayClock_.start();
    refresh(Side::Live);
}

void MapArea::zoom(double factor) {
    view().zoom(factor, view().rect().center());
}

QWidget* MapArea::makeMorphBar() {
    morph_->setAccessibleName("Morph");
    morph_->setToolTip("Moves the points of the first map to their places in the second");
    morph_->setRange(0, 200);
    morph_->setPageStep(20);
    morph_->setMaximumWidth(320);
    connect(morph_, &QSlider::valueChanged, this, [this] { refresh(Side::Live); });
    connect(&session_, &Session::mapChanged, this, [this] {
        if (!session_.second())
            morph_->setValue(0);
    });
    morphEnds_ = {plainLabel(), plainLabel()};
    morphEnds_[0]->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    QLabel* meanings = hintLabel();
    meanings->setAccessibleName("What the scores mean");
    meanings->setAlignment(Qt::AlignHCenter);
    connect(&session_, &Session::settingsChanged, meanings, [this, meanings] {
        QStringList lines;
        for (const ScoreName* name : leadingScores(session_.settings().byRow))
            lines << qtText(name->title) + ": " + qtText(name->help);
        meanings->setText(lines.join('\n'));
    });
    auto* row = new QHBoxLayout;
    auto* lines = new QVBoxLayout(morphBar_);
    lines->setContentsMargins(8, 6, 8, 0);
    lines->addWidget(meanings);
    lines->addLayout(row);
    row->setSpacing(10);
    for (QLabel* end : morphEnds_)
        end->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    for (QWidget* part : std::initializer_list<QWidget*>{morphEnds_[0], morph_, morphEnds_[1]})
        row->addWidget(part, 1);
    morphBar_->hide();
    return morphBar_;
}

QString MapArea::titleOf(Side side) const {
    const auto own = session_.snapshot(side);
    const auto other = side == Side::Live ? session_.second() : session_.snapshot(Side::Live);
    if (!own || !other)
        return {};
    if (const auto movement = session_.map()->movement();
        own->isOfEarlierData() || (movement && other->isOfEarlierData()))
        return qtText(own->isOfEarlierData() ? own->source : movement->laterName);
    if (!own->source.empty() || !other->source.empty())
        return own->source.empty() ? qtText(methodName(own->settings)) : qtText(own->source) + ", from the file";
    const auto differing = differences(own->settings, other->settings);
    QStringList parts;
    for (const Setting* setting : std::span(differing).first(differing.size() > 2 ? 1 : differing.size()))
        parts << (setting->name == "normalize"
                      ? qtText(methodName(own->settings))
                      : qtText(setting->title) + ": " + qtText(setting->textOfChange(other->settings, own->settings)));
    if (differing.size() > 2)
        parts << QString("%1 more").arg(differing.size() - 1);
    if (side == Side::Pin || differing.empty())
        parts << QString(side == Side::Pin ? "pinned at epoch %1" : "Epoch %1").arg(own->epoch);
    return parts.join(", ");
}

Caption MapArea::captionOf(Side side) const {
    if (side == Side::Live && morph_->value() > 0 && session_.second())
        return {QString("Cross-fade to %2: %1%")
                    .arg(100 * morph_->value() / morph_->maximum())
                    .arg(titleOf(session_.snapshot(Side::Twin) ? Side::Twin : Side::Pin))};
    QStringList scores;
    for (const ScoreName* name : leadingScores(session_.settings().byRow))
        if (const Scores& own = diagnostics_.scores(side); own.*name->score)
            scores << qtText(name->title) + ' ' + qtText(name->text(own));
    return {titleOf(side), scores.join(" · ").leftJustified(1)};
}

void MapArea::refresh(Side side) {
    const Map& map = *session_.map();
    const std::shared_ptr<const Snapshot> snapshot = session_.snapshot(side);
    const std::shared_ptr<const Layout> layout = snapshot             ? snapshot->layout
                                                 : side == Side::Live ? map.layout
                                                                      : nullptr;
    Shown& shown = views_[std::size_t(side)];
    const std::shared_ptr<const Snapshot> before = std::exchange(shown.snapshot, snapshot);
    const bool jumped = std::exchange(shown.jumps, map.jumps) != map.jumps && side != Side::Pin;
    morphBar_->setVisible(session_.second() != nullptr);
    shown.view->setVisible(side == Side::Live || snapshot);
    if (!layout || !appearance_.coloring()) {
        side == Side::Live ? showPanels({}) : shown.view->setScene({});
        return;
    }
    for (MapView* each : side == Side::Live ? panels_ : std::vector{shown.view}) {
        if (jumped && map.runs > 0 && !(shown.detached && map.run))
            each->beginGlide();
        else if (before && snapshot && before->rescaled != snapshot->rescaled)
            each->rescale(snapshot->rescaled / before->rescaled);
    }
    shown.detached = map.activity == Activity::Detached;
    Scene scene{.layout = layout,
                .coloring = appearance_.coloring(),
                .caption = captionOf(side),
                .look = appearance_.look(),
                .data = map.data,
                .edges = snapshot && snapshot->measurable ? snapshot->model->edges : nullptr,
                .forces = snapshot && (!snapshot->source.empty() || !snapshot->measurable) ? nullptr
                                                                                           : diagnostics_.forces(side),
                .draft = map.activity == Activity::Running,
                .moving = map.activity == Activity::Running && side != Side::Pin,
                .atRest = map.activity == Activity::Finished && !session_.scrubbed(),
                .annotations = appearance_.annotations(),
                .thumbnails = appearance_.thumbnails(),
                .scaleBar = snapshot && snapshot->source.empty()};
    if (snapshot && (!scene.atRest || snapshot->isOfEarlierData()))
        scene.arrival = arrivalAt(*snapshot, scene.annotations.movement.get());
    for (const Side each : allSides)
        if (const auto forces = diagnostics_.forces(each))
            scene.strongest = std::max(scene.strongest, forces->strongest);
    if (side == Side::Live && session_.second()) {
        scene.other = session_.second()->layout;
        scene.morph = double(morph_->value()) / morph_->maximum();
        if (session_.second()->isOfEarlierData())
            scene.arrival *= 1 - scene.morph;
        morphEnds_[0]->setText(titleOf(Side::Live));
        morphEnds_[1]->setText(titleOf(map.twin ? Side::Twin : Side::Pin));
    }
    if (side != Side::Live || session_.scrubbed())
        static_cast<Findings&>(scene.annotations) = map.findings.withoutLayout();
    if (const auto& seeds = scene.annotations.seeds; seeds && swaying_.isActive()) {
        constexpr double millisecondsPerSway = 2400;
        const double sways = double(swayClock_.elapsed()) / millisecondsPerSway;
        scene.other = seeds->layouts[std::size_t(sways) % seeds->layouts.size()];
        scene.morph = std::pow(std::sin(std::numbers::pi * sways), 2);
        scene.moving = scene.draft = true;
    }
    side == Side::Live ? showPanels(scene) : shown.view->setScene(scene, view().scene().layout);
}

} // namespace driftmap
