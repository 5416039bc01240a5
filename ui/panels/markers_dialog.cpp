#include "ui/panels/markers_dialog.h"

#include "engine/map/exports/marker_csv.h"
#include "engine/map/findings/derived_values.h"
#include "ui/draw/dot_plot.h"
#include "ui/draw/make_up_plot.h"
#include "ui/widgets/controls.h"

#include <QGridLayout>
#include <QPushButton>

namespace driftmap {
namespace {

QWidget* plotPage(const QString& name, QWidget* control, const QString& hint, PlotView* plot) {
    control->setAccessibleName(name);
    auto* page = new QWidget;
    auto* grid = new QGridLayout(page);
    grid->addWidget(plainLabel(name), 0, 0);
    grid->addWidget(control, 0, 1);
    grid->addWidget(hintLabel(hint), 0, 2);
    grid->addWidget(plot, 1, 0, 1, 3);
    grid->setColumnStretch(2, 1);
    return page;
}

} // namespace

MarkersDialog::MarkersDialog(QWidget* parent, Session& session, Appearance& appearance, Exporter& exporter)
    : QDialog(parent), session_(session), appearance_(appearance), exporter_(exporter), hint_(hintLabel()) {
    setWindowTitle("Markers");
    setAttribute(Qt::WA_DeleteOnClose);
    resize(940, 520);
    groups_->setAccessibleName("Groups");
    hint_->setAccessibleName("About the markers");
    markersOfEach_->setRange(1, 20);
    markersOfEach_->setValue(3);
    for (QComboBox* list : {groups_, parts_}) {
        list->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
        list->setMinimumContentsLength(16);
    }
    tabs_->setAccessibleName("Views of the markers");
    tabs_->addTab(list_, "Table");
    tabs_->addTab(plotPage("Markers of each", markersOfEach_,
                           "Click a dot to color by its feature, or a group to select it.", dots_),
                  "Dot plot");
    tabs_->addTab(plotPage("Made up by", parts_, "Click a piece of a bar to select its points.", makeUp_), "Make-up");
    auto* exporting = new QPushButton("Export…");
    exporting->setAccessibleName("Export this view");
    exporting->setAutoDefault(false);

    auto* top = new QHBoxLayout;
    top->addWidget(plainLabel("Groups"));
    top->addWidget(groups_);
    top->addWidget(hint_, 1);
    top->addWidget(exporting);
    auto* column = new QVBoxLayout(this);
    column->addLayout(top);
    column->addWidget(tabs_, 1);

    connect(exporting, &QPushButton::clicked, this, &MarkersDialog::exportShown);
    connect(groups_, &QComboBox::activated, this, &MarkersDialog::testGroups);
    connect(parts_, &QComboBox::activated, this, &MarkersDialog::plotMakeUp);
    connect(markersOfEach_, &QSpinBox::valueChanged, this, &MarkersDialog::plotDots);
    connect(list_, &MarkerList::chosen, &appearance, &Appearance::colorBy);
    connect(&appearance, &Appearance::classesChanged, this, &MarkersDialog::testGroups);
    connect(&appearance, &Appearance::preparationChanged, this, &MarkersDialog::testGroups);
    connect(&testing_, &Job::failed, hint_, &QLabel::setText);
    connect(&session, &Session::opened, this, [this] {
        testing_.cancel();
        counting_.cancel();
        disconnect(&appearance_, nullptr, this, nullptr);
        disconnect(&appearance_, nullptr, this, nullptr);
        reject();
    });
    listChoices();
    testGroups();
}

void MarkersDialog::listChoices() {
    constexpr int mostFeatures = 200;
    const Dataset& dataset = *session_.map()->data;
    const ValueRegistry registry(dataset, appearance_.annotations());
    for (const ValueRegistry::Entry& entry : registry.entries()) {
        const ValueKey::Kind kind = entry.key.kind;
        const bool isOwn = kind == ValueKey::Clusters || kind == ValueKey::Labels ||
                           (kind == ValueKey::Groups && appearance_.annotations().grouping);
        const bool isColumn = kind == ValueKey::Column && entry.role != Role::Id &&
                              !(dataset.textColumn() && dataset.textColumn()->name == entry.key.column);
        if ((!isOwn && !isColumn) || (entry.role == Role::Feature && dataset.table->featureCount() > mostFeatures))
            continue;
        for (QComboBox* list : {groups_, parts_})
            list->addItem(qtText(entry.title).simplified(), uint(keys_.size()));
        keys_.push_back(entry.key);
    }
    const auto placeOf = [this](const ValueKey& key) { return int(std::ranges::find(keys_, key) - keys_.begin()); };
    const int clusters = placeOf({ValueKey::Clusters});
    const int shown = placeOf(appearance_.colorChoice());
    groups_->setCurrentIndex(
        shown < groups_->count() && appearance_.coloring() && !appearance_.coloring()->scale ? shown : clusters);
    const int label = placeOf(ValueRegistry(dataset).usualKey());
    parts_->setCurrentIndex(label < parts_->count() && label != groups_->currentIndex() ? label : clusters);
}

void MarkersDialog::testGroups() {
    const ValueKey key = keyIn(groups_);
    if (key.kind == ValueKey::Clusters)
        appearance_.finder().want(Finding::Clusters);
    hint_->setText("Testing…");
    list_->setTable(table_ = nullptr);
    plotDots();
    plotMakeUp();
    const auto work = [key, data = session_.map()->data, prepared = session_.map()->prepared(),
                       annotations = appearance_.annotations(),
                       named = appearance_.look().styleOf(key)](const Progress& progress) {
        Classes groups =
            Coloring(*data, {.classes = asClasses(ValueRegistry(*data, annotations).values(key))}, named).classes;
        return groups.of.empty()
                   ? nullptr
                   : std::make_shared<const MarkerTable>(findMarkers(
                         annotations.cache->variables(*data, prepared, progress), std::move(groups), key, progress));
    };
    testing_.start(work, [this, key](const std::shared_ptr<const MarkerTable>& table) {
        list_->setTable(table_ = table);
        hint_->setText(
            !table ? (key.kind == ValueKey::Labels ? "You have not named any points yet." : "Looking for clusters…")
            : !areFoundGroups(key) ? "Each against all other points, by Wilcoxon's test. Click a marker to color by it."
                                   : MarkerTable::whyNoPValues);
        plotDots();
        plotMakeUp();
    });
}

void MarkersDialog::plotDots() {
    if (!table_)
        return dots_->setPlot({});
    const auto plot = std::make_shared<const DotPlot>(*table_, std::size_t(markersOfEach_->value()));
    const auto click = [this, plot](QPointF place, QSizeF size) {
        const auto [group, key] = plot->at(place, size);
        std::vector<bool> chosen;
        for (const Index own : table_->groups.of)
            chosen.push_back(own == group);
        if (key)
            appearance_.colorBy(*key);
        else
            appearance_.set(&Look::selection, Selection::of(std::move(chosen), keyIn(groups_)));
    };
    dots_->setPlot({plot->naturalSize(), [plot](const Canvas& canvas) { plot->paint(canvas); }, click});
}

void MarkersDialog::plotMakeUp() {
    counting_.cancel();
    if (!table_)
        return makeUp_->setPlot({});
    if (keyIn(parts_).kind == ValueKey::Clusters)
        appearance_.finder().want(Finding::Clusters);
    const auto work = [table = table_, key = keyIn(parts_), data = session_.map()->data,
                       annotations = appearance_.annotations(), look = appearance_.look()](const Progress&) {
        PointValues parts = ValueRegistry(*data, annotations).values(key);
        parts.classes = asClasses(parts);
        parts.numbers.clear();
        return std::make_shared<const MakeUpPlot>(
            table->groups, std::make_shared<Coloring>(*data, std::move(parts), look.styleOf(key)));
    };
    counting_.start(work, [this](const std::shared_ptr<const MakeUpPlot>& plot) {
        makeUp_->setPlot({plot->naturalSize(), [plot](const Canvas& canvas) { plot->paint(canvas); },
                          [this, plot](QPointF place, QSizeF size) {
                              appearance_.set(&Look::selection, Selection::of(plot->pointsAt(place, size)));
                          }});
    });
}

void MarkersDialog::exportShown() {
    if (!table_)
        return;
    if (tabs_->currentWidget() == list_)
        return exporter_.exportTable("Export Markers", "-markers.csv",
                                     [table = table_, numbered = keyIn(groups_).kind == ValueKey::Clusters](
                                         const TableStyle& style) { return markersCsv(*table, numbered, style); });
    const bool ofDots = tabs_->currentWidget()->isAncestorOf(dots_);
    const PlotView::Plot& plot = (ofDots ? dots_ : makeUp_)->plot();
    if (plot.paint)
        exporter_.exportPicture(ofDots ? "-dots" : "-make-up", plotSource(plot.paint, plot.naturalSize),
                                PictureKind::Plot);
}

} // namespace driftmap
