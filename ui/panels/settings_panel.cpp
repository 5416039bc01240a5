#include "ui/panels/settings_panel.h"

#include "engine/embedding/settings/rules.h"
#include "engine/map/view/method_name.h"
#include "ui/draw/theme.h"
#include "ui/panels/difference_row.h"
#include "ui/panels/setting_editor.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/dial.h"
#include "ui/widgets/foldout.h"

#include <QEvent>
#include <QScrollBar>
#include <QVBoxLayout>

namespace driftmap {

namespace {

QGridLayout* gridOn(QWidget* widget) {
    auto* grid = new QGridLayout(widget);
    grid->setContentsMargins({});
    grid->setVerticalSpacing(2);
    grid->setHorizontalSpacing(6);
    grid->setColumnMinimumWidth(0, QFontMetrics(panelFont()).horizontalAdvance("Symmetric attraction"));
    grid->setColumnStretch(1, 1);
    return grid;
}

} // namespace

SettingsPanel::SettingsPanel(Session& session, const Diagnostics& diagnostics, QWidget* look)
    : flip(makeAction(this, "Flip &Normalization", {"N"},
                      [this] { session_.change("normalize", leansToTsne(session_.settings()) ? "off" : "on"); })),
      session_(session), diagnostics_(diagnostics), explanation_(plainLabel({}, true)) {
    auto* content = new QWidget;
    content->setFont(panelFont());
    explanation_->setAccessibleName("Explanation");
    explanation_->setAlignment(Qt::AlignTop);
    explanation_->setMargin(2);
    explanation_->setMinimumHeight(9 * QFontMetrics(panelFont()).lineSpacing() + 4);
    explanation_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    auto* column = new QVBoxLayout(content);
    column->setContentsMargins(8, 6, 6, 4);
    column->setSpacing(4);
    column->addWidget(makeDial());
    column->addWidget(makePresetList());
    column->addWidget(makeDifferences());
    column->addWidget(explanation_, 1);
    auto* more = new QVBoxLayout;
    more->setSpacing(2);
    for (const auto& [title, part] :
         {std::pair("Numbers", makeNumbers()), {"Advanced", makeAdvanced()}, {"Look", look}}) {
        more->addWidget(makeFoldout(title, part, false));
        folded_ << part;
        part->installEventFilter(this);
    }
    column->addLayout(more);

    setWidget(content);
    setWidgetResizable(true);
    setFrameShape(QFrame::NoFrame);
    setFocusPolicy(Qt::NoFocus);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    connect(&diagnostics, &Diagnostics::outcomeChanged, this, [this] { explain(); });
    explain();
}

QSize SettingsPanel::sizeHint() const {
    const int calm = QFontMetrics(panelFont()).horizontalAdvance("Neighbor search approximate  Driftmap") + 14;
    const int unfolded = 4 * calm / 3 + verticalScrollBar()->sizeHint().width();
    const bool isUnfolded = !std::ranges::all_of(folded_, &QWidget::isHidden);
    return {isUnfolded ? unfolded : calm, 400};
}

QWidget* SettingsPanel::makeDial() {
    auto* dial = new Dial;
    dial->setProperty("help",
                      "Normalization. Off, repulsion has a fixed weight, and groups draw apart into islands, as "
                      "in UMAP. On, it grows until the points fill a disc, as in t-SNE. Click an end or press "
                      "N to flip, and drag for what lies between.");
    dial->setProperty("keepsOutcome", true);
    dial->installEventFilter(this);
    connect(dial, &Dial::turned, &session_, &Session::turn);
    connect(&session_, &Session::settingsChanged, dial, [this, dial] {
        const Settings& settings = session_.settings();
        const QString on = qtText(methodNames(settings).first);
        const QString off = qtText(methodNames(settings).second);
        dial->present(settings.normalize, off + "\nnormalization off",
                      on + (isByRow(settings) ? "\nnormalized by row" : "\nnormalization on"));
    });
    return dial;
}

QWidget* SettingsPanel::makePresetList() {
    QComboBox* list = steadyList();
    list->setAccessibleName("Preset");
    list->setMaxVisibleItems(20);
    for (const Preset& preset : presets()) {
        list->addItem({});
        list->setItemData(list->count() - 1, plainTip(qtText(preset.help)), Qt::ToolTipRole);
    }
    connect(list, &QComboBox::activated, this,
            [this](int index) { session_.choosePreset(presets()[std::size_t(index)]); });
    connect(&session_, &Session::settingsChanged, list, [this, list] {
        for (int index = 0; const Preset& preset : presets()) {
            const bool chosen = &preset == &session_.preset();
            const bool modified = chosen && preset.appliedTo(session_.settings()) != session_.settings();
            list->setItemText(index, qtText(preset.title) + (modified ? " (modified)" : ""));
            if (chosen)
                list->setCurrentIndex(index);
            ++index;
        }
    });
    return list;
}

QWidget* SettingsPanel::makeDifferences() {
    auto* widget = new QWidget;
    auto* rows = new QVBoxLayout(widget);
    rows->setContentsMargins({});
    rows->setSpacing(0);
    for (const Setting& setting : settingsTable()) {
        if (setting.section == Section::Difference && setting.name != "normalize") {
            auto* row = new DifferenceRow(setting, session_);
            rows->addWidget(row);
            explainRow(setting, {row});
        }
    }
    return widget;
}

/// A difference that is a number can also be typed, and normalization has a third value.
QWidget* SettingsPanel::makeNumbers() {
    auto* widget = new QWidget;
    QGridLayout* grid = gridOn(widget);
    for (const Setting& setting : settingsTable())
        if (setting.section == Section::Number && setting.stage != Stage::Preparation)
            addRow(*grid, setting, Section::Number);
    for (const Setting& setting : settingsTable())
        if (setting.section == Section::Difference && (setting.choices.empty() || setting.name == "normalize"))
            addRow(*grid, setting, Section::Number);
    return widget;
}

QWidget* SettingsPanel::makeAdvanced() {
    auto* widget = new QWidget;
    QGridLayout* grid = gridOn(widget);
    for (const Setting& setting : settingsTable())
        if (setting.section == Section::Advanced && setting.name != "device")
            addRow(*grid, setting, Section::Advanced);
    return widget;
}

void SettingsPanel::addRow(QGridLayout& grid, const Setting& setting, Section section) {
    const QList<QWidget*> row{plainLabel(qtText(setting.title)), makeSettingEditor(setting, session_, section)};
    grid.addWidget(row[0], grid.rowCount(), 0);
    grid.addWidget(row[1], grid.rowCount() - 1, 1);
    explainRow(setting, row);
}

void SettingsPanel::explainRow(const Setting& setting, const QList<QWidget*>& row) {
    const bool inView = row.size() == 1;
    const QList<QWidget*> parts = inView ? row : row.back()->findChildren<QWidget*>() + row;
    for (QWidget* part : parts)
        part->installEventFilter(this);
    connect(&session_, &Session::settingsChanged, row.back(), [this, &setting, row, parts, inView] {
        const QString reason = qtText(whyUnused(setting, session_.settings(), session_.kind()));
        const QString override = qtText(whyOverridden(setting, session_.settings()));
        const QString help = !reason.isEmpty()     ? "Not in use: " + reason
                             : !override.isEmpty() ? "Not in force: " + override
                                                   : qtText(setting.help);
        for (QWidget* part : row)
            part->setEnabled(reason.isEmpty());
        for (QWidget* part : parts) {
            part->setProperty("help", help);
            part->setAccessibleDescription(help);
            part->setToolTip(inView ? QString() : plainTip(help)); // the explanation may be scrolled away
        }
    });
}

void SettingsPanel::explain(const QString& help, bool keepsOutcome) {
    const QString& outcome = diagnostics_.outcome();
    if (outcome.isEmpty() || (!help.isEmpty() && !keepsOutcome))
        explanation_->setText(help);
    else
        explanation_->setText((outcome + "\n\n" + help).trimmed());
}

bool SettingsPanel::eventFilter(QObject* watched, QEvent* event) {
    if ((event->type() == QEvent::ShowToParent || event->type() == QEvent::HideToParent) && folded_.contains(watched))
        emit widthChanged();
    if (const QVariant help = watched->property("help"); help.isValid()) {
        if (event->type() == QEvent::Enter || event->type() == QEvent::FocusIn)
            explain(help.toString(), watched->property("keepsOutcome").toBool());
        else if (event->type() == QEvent::Leave || event->type() == QEvent::FocusOut)
            explain();
    }
    return QScrollArea::eventFilter(watched, event);
}

} // namespace driftmap
