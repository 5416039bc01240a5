#include "ui/panels/legend_panel.h"

#include "engine/embedding/plan/tuning.h"
#include "ui/panels/color_bar_view.h"
#include "ui/panels/panel_chooser.h"
#include "ui/panels/resolution_slider.h"
#include "ui/panels/scale_ends.h"
#include "ui/panels/size_chooser.h"
#include "ui/widgets/controls.h"

#include <QApplication>
#include <QCompleter>
#include <QEvent>
#include <QHeaderView>
#include <QLineEdit>
#include <QListView>
#include <QMenu>
#include <QProxyStyle>
#include <QScrollBar>
#include <QStringListModel>
#include <QVBoxLayout>

namespace driftmap {

namespace {

constexpr std::size_t mostListedClasses = 1000;

/// Drops a short, scrolling list instead of a menu of all choices. A style sheet would too, but freezes the colors.
class ShortListStyle : public QProxyStyle {
public:
    int styleHint(StyleHint hint, const QStyleOption* option, const QWidget* widget,
                  QStyleHintReturn* answer) const override {
        return hint == SH_ComboBox_Popup ? 0 : QProxyStyle::styleHint(hint, option, widget, answer);
    }
};

QIcon swatch(QRgb color) {
    QPixmap pixmap(32, 32);
    pixmap.fill(Qt::transparent);
    QPainter painter(&pixmap);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.setBrush(QColor(color));
    painter.drawEllipse(2, 2, 28, 28);
    return pixmap;
}

} // namespace

LegendPanel::LegendPanel(Session& session, Appearance& appearance, Asking& asking, const QList<QAction*>& classActions)
    : session_(session), appearance_(appearance), resolution_(makeResolutionSlider(session, appearance)),
      sizing_(makeSizeChooser(appearance)), ends_(makeScaleEnds(appearance)), hint_(hintLabel()) {
    auto* choices = new QListView;
    choices->setUniformItemSizes(true); // there may be tens of thousands of genes
    chooser_->setView(choices);
    chooser_->setModel(new QStringListModel(this));
    chooser_->setAccessibleName("Color by");
    chooser_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    auto* shortList = new ShortListStyle;
    shortList->setParent(this);
    chooser_->setStyle(shortList);
    chooser_->setMaxVisibleItems(20);
    chooser_->setEditable(true);
    chooser_->setInsertPolicy(QComboBox::NoInsert);
    chooser_->setToolTip(
        "Type to search the columns and genes. Paste a list of them and press Return for their mean score");
    chooser_->lineEdit()->setAccessibleName("Search columns");
    chooser_->lineEdit()->installEventFilter(this);
    chooser_->completer()->setCompletionMode(QCompleter::PopupCompletion);
    chooser_->completer()->setFilterMode(Qt::MatchContains);
    connect(
        chooser_->lineEdit(), &QLineEdit::editingFinished, this, [this] { chooser_->setEditText(shownChoice()); },
        Qt::QueuedConnection);
    connect(chooser_->lineEdit(), &QLineEdit::returnPressed, this, &LegendPanel::takeTypedList);
    list_->setAccessibleName("Legend");
    list_->setColumnCount(3);
    list_->setIndentation(8);
    list_->setItemsExpandable(false);
    list_->setMinimumHeight(40);
    list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    list_->setIconSize({12, 12});
    list_->setTextElideMode(Qt::ElideMiddle); // long names often differ only at their ends
    list_->setHeaderHidden(true);
    list_->setRootIsDecorated(false);
    list_->setUniformRowHeights(true);
    list_->setSelectionMode(QAbstractItemView::NoSelection);
    list_->setFrameShape(QFrame::NoFrame);
    list_->viewport()->setAutoFillBackground(false);
    list_->header()->setStretchLastSection(false);
    list_->header()->setSectionResizeMode(0, QHeaderView::Stretch);
    list_->header()->setSectionResizeMode(1, QHeaderView::ResizeToContents);
    list_->header()->setSectionResizeMode(2, QHeaderView::ResizeToContents);
    auto* heading = new QHBoxLayout;
    heading->addWidget(headingLabel("Color by"), 1);
    heading->addWidget(makePanelChooser(session, appearance));
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(6, 2, 6, 0);
    column->setSpacing(4);
    column->addLayout(heading);
    column->addWidget(chooser_);
    column->addWidget(sizing_);
    column->addWidget(resolution_);
    column->addWidget(list_, 100);
    column->addWidget(new ColorBarView(appearance, asking));
    column->addWidget(ends_);
    column->addWidget(hint_);
    column->addStretch(1);
    for (QWidget* part : std::initializer_list<QWidget*>{sizing_, resolution_, ends_, hint_})
        part->hide();

    connect(chooser_, &QComboBox::activated, this, [this](int index) {
        choose(choices_[std::size_t(index)]);
        chooser_->clearFocus(); // so that letters are shortcuts again
    });
    connect(list_, &QTreeWidget::itemPressed, this, [this] { checkToggled_ = false; });
    connect(list_, &QTreeWidget::itemChanged, this, [this] {
        std::set<Index> hidden;
        for (std::size_t c = 0; c < items_.size(); ++c)
            if (items_[c]->checkState(0) == Qt::Unchecked)
                hidden.insert(Index(c));
        checkToggled_ = true;
        appearance_.set(&Look::hidden, hidden);
    });
    connect(list_, &QTreeWidget::itemClicked, this, [this](QTreeWidgetItem* item) {
        if (!std::exchange(checkToggled_, false) && !QApplication::activePopupWidget())
            select(item);
    });
    list_->addAction(makeAction(list_, "Select class", {"Return"}, [this] { select(list_->currentItem()); }));
    list_->actions()[0]->setShortcutContext(Qt::WidgetShortcut);
    auto* menu = new QMenu(this);
    menu->addActions(classActions);
    list_->setContextMenuPolicy(Qt::CustomContextMenu);
    connect(list_, &QWidget::customContextMenuRequested, this, [this, menu](QPoint at) {
        if (const std::optional<Index> chosen = classOf(list_->itemAt(at))) {
            appearance_.selectClass(*chosen);
            menu->popup(list_->viewport()->mapToGlobal(at));
        }
    });
    connect(&session, &Session::opened, this, &LegendPanel::listChoices);
    connect(&session, &Session::dataAttached, this, &LegendPanel::listChoices);
    connect(&appearance, &Appearance::changed, this, &LegendPanel::refresh);
}

void LegendPanel::choose(ValueKey key) {
    const ValueKey before = appearance_.colorChoice();
    const Dataset& dataset = *session_.map()->data;
    const bool ofLabel = dataset.labelColumn && dataset.table->columns[*dataset.labelColumn].name == before.column;
    if (key.kind == ValueKey::Doubt && !ofLabel &&
        (before.kind == ValueKey::Doubt || (before.kind == ValueKey::Column && listed_ && !listed_->scale)))
        key.column = before.column;
    appearance_.colorBy(key);
}

std::optional<Index> LegendPanel::classOf(const QTreeWidgetItem* item) const {
    const auto found = std::ranges::find(items_, item);
    return found == items_.end() ? std::nullopt : std::optional(Index(found - items_.begin()));
}

void LegendPanel::select(QTreeWidgetItem* item) {
    const std::optional<Index> chosen = classOf(item);
    if (chosen && chosen != appearance_.look().selectedClass)
        return appearance_.selectClass(
            *chosen, QApplication::keyboardModifiers().testAnyFlags(Qt::ShiftModifier | Qt::ControlModifier));
    appearance_.set(&Look::selection, nullptr);
}

void LegendPanel::takeTypedList() {
    const QString typed = chooser_->currentText().trimmed();
    if (typed == shownChoice() || chooser_->findText(typed, Qt::MatchFixedString) >= 0 ||
        !typed.contains(QRegularExpression("[\\s,;]")))
        return;
    appearance_.colorBy({ValueKey::Score, typed.toStdString()});
    chooser_->clearFocus();
}

QString LegendPanel::shownChoice() const {
    const ValueKey& choice = appearance_.colorChoice();
    return choice.kind == ValueKey::Score || choice.kind == ValueKey::Word
               ? qtText(choice.column).simplified()
               : chooser_->itemText(chooser_->currentIndex());
}

void LegendPanel::listChoices() {
    choices_ = {{ValueKey::Nothing}};
    QStringList names{"Nothing"};
    for (const ValueRegistry::Entry& entry : ValueRegistry(*session_.map()->data).entries()) {
        if (entry.role != Role::Id) {
            choices_.push_back(entry.key);
            names << qtText(entry.title).simplified();
        }
    }
    static_cast<QStringListModel*>(chooser_->model())->setStringList(names);
    refresh();
}

void LegendPanel::refresh() {
    const ValueKey& choice = appearance_.colorChoice();
    const auto found = std::ranges::find(choices_, choice.kind == ValueKey::Doubt ? ValueKey{choice.kind} : choice);
    if (const int index = found == choices_.end() ? 0 : int(found - choices_.begin());
        index != chooser_->currentIndex())
        chooser_->setCurrentIndex(index);
    if (!chooser_->hasFocus() && chooser_->currentText() != shownChoice())
        chooser_->setEditText(shownChoice());
    sizing_->setVisible(session_.kind() == DataKind::Graph);
    resolution_->setVisible(choice.kind == ValueKey::Clusters);
    resolution_->setEnabled(!session_.map()->isDetached());
    const QSignalBlocker quiet(list_);
    const Findings& known = appearance_.annotations();
    if (listed_ != appearance_.coloring() || listedFindings_.grouping != known.grouping ||
        listedFindings_.errors != known.errors || listedFindings_.seeds != known.seeds) {
        listed_ = appearance_.coloring();
        listedFindings_ = known;
        listClasses();
    }
    for (std::size_t c = 0; c < items_.size(); ++c) {
        QTreeWidgetItem* item = items_[c];
        item->setCheckState(0, appearance_.look().hidden.contains(Index(c)) ? Qt::Unchecked : Qt::Checked);
        for (const int column : {0, 1, 2})
            item->setBackground(column,
                                appearance_.look().selectedClass == Index(c) ? QColor(0x2B, 0x7F, 0xC0, 70) : QBrush());
    }
}

std::vector<QTreeWidgetItem*> LegendPanel::listGroups(std::size_t classes) {
    std::vector<QTreeWidgetItem*> parents(classes, list_->invisibleRootItem());
    const Grouping& grouping = *listedFindings_.grouping;
    const std::vector<std::size_t> sizes = grouping.sizes();
    std::map<Index, std::vector<std::size_t>> members;
    for (std::size_t c = 0; c < classes && sizes.size() > 1; ++c)
        if (grouping.clusters[c].group != Grouping::none)
            members[grouping.clusters[c].group].push_back(c);
    QFont bold = list_->font();
    bold.setBold(true);
    for (const auto& [group, clusters] : members) {
        auto* item = new QTreeWidgetItem(list_, {QString("Group %1").arg(group + 1), qtText(grouped(sizes[group]))});
        item->setFont(0, bold);
        item->setTextAlignment(1, Qt::AlignRight | Qt::AlignVCenter);
        item->setExpanded(true);
        for (const std::size_t c : clusters)
            parents[c] = item;
    }
    return parents;
}

void LegendPanel::listClasses() {
    const int scrolled = list_->verticalScrollBar()->value();
    const std::size_t count = listed_ ? listed_->classes.names.size() : 0;
    list_->clear();
    items_.clear();
    const ValueKey::Kind kind = appearance_.colorChoice().kind;
    const std::size_t shown = std::min(mostListedClasses, count);
    // Clusters that an earlier release has saved are not the grouping's, until they are found again.
    const bool nested = kind == ValueKey::Clusters && count > 0 && listedFindings_.grouping &&
                        listedFindings_.grouping->leiden->of == listed_->classes.of;
    const std::vector<QTreeWidgetItem*> parents =
        nested ? listGroups(shown) : std::vector(shown, list_->invisibleRootItem());
    const std::vector<double> cohesions =
        kind == ValueKey::Groups && listedFindings_.seeds ? listedFindings_.seeds->cohesions : std::vector<double>();
    list_->setColumnHidden(2, !nested && cohesions.empty());
    items_.resize(shown);
    for (const Index c : listed_ ? std::span(listed_->listed) : std::span<const Index>()) {
        if (c >= shown)
            continue;
        auto* item = items_[c] = new QTreeWidgetItem(
            parents[c], {qtText(listed_->className(c)), qtText(grouped(listed_->classes.counts[c]))});
        if (nested) {
            const double stability = listedFindings_.grouping->clusters[c].stability;
            item->setText(2, QString::number(stability, 'f', 2));
            item->setToolTip(2, "Stability: how well it is found again in four fifths of the rows");
            if (stability < tuning::leastStability)
                item->setForeground(2, QColor(0xD5, 0x5E, 0x00));
        } else if (c < cohesions.size()) {
            item->setText(2, QString("%1%").arg(int(100 * cohesions[c])));
            item->setToolTip(2, "The share of it that lies in one piece, under every seed");
        }
        item->setIcon(0, swatch(Theme::of(palette()).visible(listed_->classColors[c])));
        item->setToolTip(
            0, plainTip(qtText(listed_->className(c)) +
                        "\nClick to select it, untick to hide it, or right-click to rename, recolor or move it."));
        item->setTextAlignment(1, Qt::AlignRight | Qt::AlignVCenter);
    }
    list_->setVisible(count > 0);
    ends_->setVisible(listed_ && listed_->scale && !appearance_.showsDistances() && !listed_->scale->ofTimes);
    list_->doItemsLayout();
    list_->verticalScrollBar()->setValue(scrolled);
    hint_->setText(
        (hintText() + (listed_ && !qtText(listed_->caveat()).isEmpty() ? ' ' + qtText(listed_->caveat()) + '.' : ""))
            .trimmed());
    hint_->setVisible(!hint_->text().isEmpty());
}

bool LegendPanel::shapesTheMap(const std::string& name) const {
    const std::shared_ptr<const PreparedData> prepared = session_.map()->prepared();
    for (std::size_t j = 0; prepared && !prepared->oneUnit && j < prepared->weights.size(); ++j)
        if (prepared->weights[j] > 0 && prepared->columnName(j) == name)
            return true;
    return false;
}

QString LegendPanel::hintText() const {
    const std::size_t count = listed_ ? listed_->classes.names.size() : 0;
    const ValueKey::Kind kind = appearance_.colorChoice().kind;
    if (appearance_.showsDistances())
        return "Bright is near in the data, wherever it lies on the map.";
    if (kind == ValueKey::Score && listed_)
        return qtText(listed_->title) + ": the mean of their standard scores.";
    if (kind == ValueKey::Misplaced)
        return listedFindings_.errors ? "Bright points have their neighbors in the data elsewhere on the map, and lie "
                                        "among other clusters than those."
                                      : "It is measured once the map rests.";
    if (kind == ValueKey::Doubt)
        return "Bright points may have a wrong label: their neighbors in the data have another.";
    if (kind == ValueKey::Moved)
        return appearance_.annotations().moved
                   ? "The share of each row's neighbors in the data that changed. Gray rows are new."
                   : "Drop a second file about the same rows on the map, to see which of them move.";
    if (kind == ValueKey::Recall)
        return "The share of each point's true neighbors that are among its 15 nearest in the map. It is low even in "
               "clean islands, so check Misplaced first.";
    if (kind == ValueKey::Changed)
        return "The share of each point's 15 nearest that differ between two maps. It needs a comparison or a pin.";
    if (count > mostListedClasses)
        return qtText("The first 1,000 of " + grouped(count) + " are listed.");
    if (kind == ValueKey::Column && shapesTheMap(appearance_.colorChoice().column))
        return "This column shapes the map, so its colors are bound to follow it.";
    if (kind == ValueKey::Clusters)
        return count == 0 ? "Looking for clusters…"
                          : qtText(counted(count, "Leiden cluster") +
                                   " of the data, with rows and stability. Right-click one to name it.");
    return kind == ValueKey::Labels && count == 0 ? "Select points or click a class, and press Ctrl+L to name them."
                                                  : "";
}

bool LegendPanel::eventFilter(QObject* watched, QEvent* event) {
    if (watched == chooser_->lineEdit() && event->type() == QEvent::MouseButtonRelease)
        chooser_->lineEdit()->selectAll();
    if (watched == chooser_->lineEdit() && event->type() == QEvent::PaletteChange && listed_) {
        listed_.reset(); // for the swatches
        refresh();
    }
    return false;
}

} // namespace driftmap
