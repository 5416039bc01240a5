#include "ui/map/label_editing.h"

#include "engine/base/core/text.h"
#include "engine/map/view/palette.h"
#include "ui/widgets/controls.h"

#include <QColorDialog>
#include <QComboBox>
#include <QInputDialog>
#include <QLabel>
#include <set>

namespace driftmap {
namespace {

/// The wanted color if it is free, and else the palette's first that is.
QRgb freeColor(const Labeling& labels, QRgb wanted) {
    std::vector<QRgb> colors = classColors(labels.classes.size() + 1);
    if (wanted != 0)
        colors.insert(colors.begin(), wanted);
    std::set<QRgb> taken;
    for (const Labeling::Class& label : labels.classes)
        taken.insert(label.color);
    const auto found = std::ranges::find_if(colors, [&](QRgb color) { return !taken.contains(color); });
    return found == colors.end() ? colors.back() : *found;
}

/// "12 points from “T cells”, 3 from “B cells”", for the labels that these rows have apart from `joined`.
std::string labelsAmong(const Map& map, std::span<const Index> rows, const std::string& joined) {
    std::vector<std::string> parts;
    if (map.labels)
        for (const auto& [name, count] : map.labels->classesAmong(rows))
            if (name != joined)
                parts.push_back((parts.empty() ? counted(count, "point") : grouped(count)) + " from " + excerpt(name));
    return parts.empty() ? "" : listed(parts);
}

} // namespace

LabelEditing::LabelEditing(QWidget& parent, Session& session, Appearance& appearance)
    : QObject(&parent), name(makeAction(this, "Na&me These Points…", {"Ctrl+L"}, [this] { namePoints(); })),
      rename(makeAction(this, "R&ename Class…", {"F2"}, [this] { askToRename(false); })),
      merge(makeAction(this, "Mer&ge Label Into…", {}, [this] { askToRename(true); })),
      recolor(makeAction(this, "Recolor Cla&ss…", {}, [this] { askForColor(); })),
      remove(makeAction(this, "&Delete Label", {},
                        [this] {
                            if (const auto own = ownClass())
                                editOwn(own->name, &Labeling::remove);
                        })),
      raise(makeAction(this, "Move Class U&p", {"Alt+Up"}, [this] { moveInLegend(-1); })),
      lower(makeAction(this, "Move Class Down", {"Alt+Down"}, [this] { moveInLegend(1); })),
      reset(makeAction(this, "Reset the Legend", {},
                       [this] { appearance_.restyle([](ColorStyle& style) { style = {}; }); })),
      parent_(parent), session_(session), appearance_(appearance) {
    name->setIconText("Name…");
    const auto enable = [this] {
        for (QAction* action : {rename, recolor, raise, lower})
            action->setEnabled(selectedClass().has_value());
        remove->setEnabled(ownClass().has_value());
        reset->setEnabled(appearance_.look().styleOf(appearance_.colorChoice()) != ColorStyle());
        name->setEnabled(appearance_.look().selection != nullptr);
        merge->setEnabled(ownClass() && session_.map()->labels->classes.size() > 1);
    };
    connect(&appearance, &Appearance::changed, this, enable);
    enable();
}

std::optional<Labeling::Class> LabelEditing::ownClass() const {
    const auto& labels = session_.map()->labels;
    const Index c = appearance_.look().selectedClass.value_or(Labeling::none);
    return appearance_.colorChoice().kind == ValueKey::Labels && labels && c < labels->classes.size()
               ? std::optional(labels->classes[c])
               : std::nullopt;
}

std::optional<std::string> LabelEditing::selectedClass() const {
    const Index c = appearance_.look().selectedClass.value_or(Labeling::none);
    const std::shared_ptr<const Coloring>& coloring = appearance_.coloring();
    return coloring && c < coloring->ownNames.size() ? std::optional(coloring->ownNames[c]) : std::nullopt;
}

void LabelEditing::moveInLegend(int steps) {
    const std::string own = selectedClass().value();
    appearance_.restyle([&](ColorStyle& style) {
        if (style.order.size() != appearance_.coloring()->listed.size() || std::ranges::count(style.order, own) == 0) {
            style.order.clear();
            for (const Index c : appearance_.coloring()->listed)
                style.order.push_back(appearance_.coloring()->ownNames[c]);
        }
        const std::ptrdiff_t from = std::ranges::find(style.order, own) - style.order.begin();
        std::swap(style.order[std::size_t(from)],
                  style.order[std::size_t(std::clamp<std::ptrdiff_t>(from + steps, 0, std::ssize(style.order) - 1))]);
    });
}

void LabelEditing::editOwn(const std::string& label, const std::function<void(Labeling&, Index)>& change) {
    session_.edit([&](Map& map) {
        if (const std::optional<Index> c = map.labels ? map.labels->find(label) : std::nullopt)
            map.relabel([&](Labeling& labels) { change(labels, *c); });
    });
}

void LabelEditing::askForName(const QString& title, const QString& prompt, const QString& suggestion, bool onlyThose,
                              const std::function<void(const std::string&)>& take) {
    QStringList names;
    if (const auto& labels = session_.map()->labels)
        for (const Labeling::Class& label : labels->classes)
            names << qtText(label.name);
    names.removeAll(suggestion);
    if (!onlyThose)
        names.prepend(suggestion);
    auto* dialog = new QInputDialog(&parent_);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(title);
    dialog->setLabelText(prompt);
    for (QLabel* label : dialog->findChildren<QLabel*>())
        label->setTextFormat(Qt::PlainText);
    dialog->setComboBoxEditable(!onlyThose);
    dialog->setComboBoxItems(names);
    if (auto* list = dialog->findChild<QComboBox*>())
        list->setCompleter(nullptr); // or "CD4" would join "CD4 memory"
    connect(dialog, &QInputDialog::textValueSelected, this, [take](const QString& text) {
        if (!text.trimmed().isEmpty())
            take(text.trimmed().toStdString());
    });
    connect(&session_, &Session::opened, dialog, &QDialog::reject);
    dialog->open();
}

void LabelEditing::namePoints() {
    const std::shared_ptr<const Selection> chosen = appearance_.look().selection;
    if (!chosen)
        return;
    std::vector<Index> rows;
    for (const Index i : chosen->points)
        rows.push_back(session_.map()->data->rows[i]);
    const bool wholeClass = appearance_.look().selectedClass.has_value();
    const std::shared_ptr<const NamedClusters> clusters =
        wholeClass && appearance_.colorChoice().kind == ValueKey::Clusters ? session_.map()->findings.clusters
                                                                           : nullptr;
    const QRgb color = wholeClass ? appearance_.coloring()->colors[chosen->points[0]] : 0;
    const std::string labeled = labelsAmong(*session_.map(), rows, {});
    askForName("Name These Points",
               qtText((labeled.empty() ? "" : "It will take " + labeled + ".\n") + "A new label for " +
                      counted(rows.size(), "point") + ", or one for them to join:"),
               clusters ? qtText(clusters->nameOf(chosen->points[0])) : "", false, [=, this](const std::string& label) {
                   const std::string taken = labelsAmong(*session_.map(), rows, label);
                   session_.edit([&](Map& map) {
                       map.relabel([&](Labeling& labels) { labels.assign(rows, {label, freeColor(labels, color)}); });
                       map.view.selection.reset();
                       // A cluster shows the name itself, and the next one is still there to be named.
                       map.view.colorBy({clusters ? ValueKey::Clusters : ValueKey::Labels});
                   });
                   if (!taken.empty())
                       emit tookPoints(qtText(excerpt(label) + " has taken " + taken + '.'));
               });
}

void LabelEditing::labelPoint(Index point, const std::string& label) {
    session_.edit([&](Map& map) {
        map.relabel([&](Labeling& labels) {
            labels.assign({&map.data->rows[point], 1}, {label, freeColor(labels, 0)});
        });
    });
}

void LabelEditing::askToRename(bool merging) {
    if (const auto own = ownClass())
        askForName(merging ? "Merge Label" : "Rename Label",
                   merging ? "Its points join:" : "Its new name:", qtText(own->name), merging,
                   [this, old = own->name](const std::string& label) {
                       editOwn(old, [&](Labeling& labels, Index c) { labels.rename(c, label); });
                   });
    else if (const ValueKey::Kind kind = appearance_.colorChoice().kind;
             kind != ValueKey::Column && kind != ValueKey::Word && kind != ValueKey::Year && kind != ValueKey::Month)
        namePoints(); // what Driftmap has found gets its name as a label, so that the name is exported
    else if (const std::optional<std::string> other = selectedClass())
        askForName("Rename Class", "Its name in the legend and on the map:",
                   qtText(appearance_.coloring()->className(appearance_.look().selectedClass.value())), false,
                   [this, own = *other, key = appearance_.colorChoice()](const std::string& text) {
                       appearance_.restyle([&](ColorStyle& style) { style.classes[own].name = text; }, key);
                       appearance_.set(&Look::selection, nullptr);
                   });
}

void LabelEditing::askForColor() {
    auto* dialog = new QColorDialog(
        QColor(appearance_.coloring()->classColors[appearance_.look().selectedClass.value()]), &parent_);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    connect(dialog, &QColorDialog::colorSelected, this,
            [this, own = selectedClass().value(), key = appearance_.colorChoice()](const QColor& color) {
                if (key.kind == ValueKey::Labels && !own.empty())
                    editOwn(own, [&](Labeling& labels, Index c) { labels.classes[c].color = color.rgb(); });
                else
                    appearance_.restyle([&](ColorStyle& style) { style.classes[own].color = color.rgb(); }, key);
                appearance_.set(&Look::selection, nullptr);
            });
    dialog->open();
}

} // namespace driftmap
