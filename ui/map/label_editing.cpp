#include "ui/map/label_editing.h"

#include "engine/core/text.h"
#include "ui/draw/palette.h"
#include "ui/widgets/controls.h"

#include <QColorDialog>
#include <QComboBox>
#include <QInputDialog>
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

} // namespace

LabelEditing::LabelEditing(QWidget& parent, Session& session, Appearance& appearance)
    : QObject(&parent), name(makeAction(this, "Na&me These Points…", {"Ctrl+L"}, [this] { namePoints(); })),
      rename(makeAction(this, "R&ename Label…", {"F2"}, [this] { askToRename(false); })),
      merge(makeAction(this, "Mer&ge Label Into…", {}, [this] { askToRename(true); })),
      recolor(makeAction(this, "Recolor La&bel…", {}, [this] { askForColor(); })),
      remove(makeAction(this, "&Delete Label", {},
                        [this] {
                            if (const auto own = ownClass())
                                editOwn(own->name, &Labeling::remove);
                        })),
      parent_(parent), session_(session), appearance_(appearance), annotations_(appearance.annotations()) {
    name->setIconText("Name…");
    const auto enable = [this] {
        for (QAction* action : actions())
            action->setEnabled(ownClass().has_value());
        name->setEnabled(appearance_.look().selection != nullptr);
        merge->setEnabled(ownClass() && annotations_.findings().labels->classes.size() > 1);
    };
    connect(&appearance, &Appearance::changed, this, enable);
    enable();
}

std::optional<Labeling::Class> LabelEditing::ownClass() const {
    const auto& labels = annotations_.findings().labels;
    const Index c = appearance_.look().selectedClass.value_or(Labeling::none);
    return appearance_.colorChoice().kind == ColorChoice::Labels && labels && c < labels->classes.size()
               ? std::optional(labels->classes[c])
               : std::nullopt;
}

void LabelEditing::editOwn(const std::string& label, const std::function<void(Labeling&, Index)>& change) {
    annotations_.edit([&](Labeling& labels) {
        if (const std::optional<Index> c = labels.find(label))
            change(labels, *c);
    });
}

void LabelEditing::askForName(const QString& title, const QString& prompt, const QString& suggestion, bool onlyThose,
                              const std::function<void(const std::string&)>& take) {
    QStringList names;
    if (const auto& labels = annotations_.findings().labels)
        for (const Labeling::Class& label : labels->classes)
            names << qtText(label.name);
    names.removeAll(suggestion);
    if (!onlyThose)
        names.prepend(suggestion);
    auto* dialog = new QInputDialog(&parent_);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(title);
    dialog->setLabelText(prompt);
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
        rows.push_back(session_.frame()->data->rows[i]);
    const bool wholeClass = appearance_.look().selectedClass.has_value();
    const bool cluster =
        wholeClass && appearance_.colorChoice().kind == ColorChoice::Clusters && annotations_.findings().clusters;
    const QRgb color = wholeClass ? appearance_.coloring()->colors[chosen->points[0]] : 0;
    askForName("Name These Points",
               qtText("A new label for " + counted(rows.size(), "point") + ", or one for them to join:"),
               cluster ? qtText(annotations_.findings().clusters->nameOfRow(rows[0])) : "", false,
               [=, this](const std::string& label) {
                   annotations_.edit([&](Labeling& labels) { labels.assign(rows, {label, freeColor(labels, color)}); });
                   appearance_.set(&Look::selection, nullptr);
                   // A cluster shows the name itself, and the next one is still there to be named.
                   appearance_.colorBy({cluster ? ColorChoice::Clusters : ColorChoice::Labels});
               });
}

void LabelEditing::askToRename(bool merging) {
    if (const auto own = ownClass())
        askForName(merging ? "Merge Label" : "Rename Label",
                   merging ? "Its points join:" : "Its new name:", qtText(own->name), merging,
                   [this, old = own->name](const std::string& label) {
                       editOwn(old, [&](Labeling& labels, Index c) { labels.rename(c, label); });
                   });
}

void LabelEditing::askForColor() {
    const auto own = ownClass();
    if (!own)
        return;
    auto* dialog = new QColorDialog(QColor(own->color), &parent_);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    connect(dialog, &QColorDialog::colorSelected, this, [this, label = own->name](const QColor& color) {
        editOwn(label, [&](Labeling& labels, Index c) { labels.classes[c].color = color.rgb(); });
    });
    dialog->open();
}

} // namespace driftmap
