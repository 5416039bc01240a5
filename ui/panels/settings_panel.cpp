#include "ui/panels/settings_panel.h"

#include "engine/embedding/settings/rules.h"
#include "engine/map/view/method_name.h"
#include "ui/draw/theme.h"
#include "ui/panels/setting_editor.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/dial.h"
#include "ui/widgets/foldout.h"

#include <QEvent>
#include <QScrollBar>
#include <QVBoxLayout>

namespace driftmap {

namespace {

bool isInMain(const Setting& setting) {
    return setting.name == "anchor" || setting.name == "density" || setting.name == "neighbors" ||
           setting.name == "perplexity";
}

QGridLayout* gridOn(QWidget* widget) {
    auto* grid = new QGridLayout(widget);
    grid->setContentsMargins({});
    grid->setVerticalSpacing(2);
    grid->setHorizontalSpacing(6);
    grid->setColumnMinimumWidth(0, QFontMetrics(panelFont()).horizontalAdvance("Symmetric attraction"));
    grid->setColumnStretch(1, 1);
    return grid;
}

QLayout* sideHeadings() {
    auto* row = new QHBoxLayout;
    row->setSpacing(0);
    for (int column = 0; column < 3; ++column) {
        QLabel* label = column == 1 ? hintLabel("neither") : plainLabel(column == 0 ? "UMAP" : "t-SNE");
        QFont font = panelFont();
        font.setBold(column != 1);
        label->setFont(font);
        label->setAlignment(Qt::AlignCenter);
        label->setFixedWidth(differenceColumnWidth(column));
        row->addWidget(label);
    }
    return row;
}

} // namespace

SettingsPanel::SettingsPanel(Session& session, const Diagnostics& diagnostics, const QList<QAction*>& series,
                             QWidget* look)
    : flip(makeAction(this, "Flip &Normalization", {"N"},
                      [this] { session_.change("normalize", leansToTsne(session_.settings()) ? "off" : "on"); })),
      session_(session), diagnostics_(diagnostics), explanation_(plainLabel({}, true)) {
    auto* content = new QWidget;
    content->setFont(panelFont());
    explanation_->setAccessibleName("Explanation");
    explanation_->setAlignment(Qt::AlignTop);
    explanation_->setMargin(4);
    explanation_->setBackgroundRole(QPalette::Base);
    explanation_->setAutoFillBackground(true);
    explanation_->setFixedHeight(7 * QFontMetrics(panelFont()).lineSpacing() + 8);
    explanation_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    auto* column = new QVBoxLayout(content);
    column->setContentsMargins(12, 6, 10, 8);
    column->setSpacing(4);
    column->addWidget(makeDial());
    column->addLayout(buttonRow(series));
    column->addWidget(makeMain());
    column->addWidget(explanation_);
    auto* more = new QVBoxLayout;
    more->setSpacing(2);
    // A difference that is a number can also be typed, and normalization has a third value.
    more->addWidget(makeFoldout("Numbers",
                                makeGrid(Section::Number,
                                         [](const Setting& setting) {
                                             return setting.section == Section::Number
                                                        ? !isInMain(setting) && setting.stage != Stage::Preparation
                                                        : setting.section == Section::Difference &&
                                                              (setting.choices.empty() || setting.name == "normalize");
                                         }),
                                false));
    more->addWidget(makeFoldout("Advanced",
                                makeGrid(Section::Advanced,
                                         [](const Setting& setting) {
                                             return setting.section == Section::Advanced && setting.name != "device";
                                         }),
                                false));
    more->addWidget(makeFoldout("Look", look, false));
    column->addLayout(more);
    column->addStretch();

    setWidget(content);
    setWidgetResizable(true);
    setFrameShape(QFrame::NoFrame);
    setFocusPolicy(Qt::NoFocus);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setFixedWidth(content->minimumSizeHint().width() + verticalScrollBar()->sizeHint().width() / 2);
    connect(&diagnostics, &Diagnostics::outcomeChanged, this, [this] { explain(); });
    explain();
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

QWidget* SettingsPanel::makeMain() {
    auto* widget = new QWidget;
    QGridLayout* grid = gridOn(widget);
    grid->addWidget(plainLabel("Preset"), 0, 0);
    grid->addWidget(makePresetList(), 0, 1);
    for (const char* name : {"anchor", "density"})
        addRow(*grid, findSetting(name), Section::Number);
    for (const char* name : {"neighbors", "perplexity"}) { // of which one is in use at a time
        const std::array row = addRow(*grid, findSetting(name), Section::Number);
        connect(&session_, &Session::settingsChanged, this,
                [this, row, gaussian = name == std::string_view("perplexity")] {
                    for (QWidget* part : row)
                        part->setVisible(gaussian == (session_.settings().affinity == Affinity::Gaussian));
                });
    }
    grid->setRowMinimumHeight(grid->rowCount(), 6);
    grid->addLayout(sideHeadings(), grid->rowCount(), 1, Qt::AlignLeft);
    for (const Setting& setting : settingsTable())
        if (setting.section == Section::Difference && setting.name != "normalize")
            addRow(*grid, setting, Section::Difference);
    return widget;
}

QWidget* SettingsPanel::makeGrid(Section section, const std::function<bool(const Setting&)>& wanted) {
    auto* widget = new QWidget;
    QGridLayout* grid = gridOn(widget);
    for (const Setting& setting : settingsTable())
        if (wanted(setting))
            addRow(*grid, setting, section);
    return widget;
}

std::array<QWidget*, 2> SettingsPanel::addRow(QGridLayout& grid, const Setting& setting, Section section) {
    const std::array<QWidget*, 2> row{plainLabel(qtText(setting.title)), makeSettingEditor(setting, session_, section)};
    grid.addWidget(row[0], grid.rowCount(), 0);
    grid.addWidget(row[1], grid.rowCount() - 1, 1, section == Section::Difference ? Qt::AlignLeft : Qt::Alignment());
    const QList<QWidget*> parts = row[1]->findChildren<QWidget*>() << row[0] << row[1];
    for (QWidget* part : parts)
        part->installEventFilter(this);
    connect(&session_, &Session::settingsChanged, row[1],
            [this, &setting, row, parts, inView = section == Section::Difference || isInMain(setting)] {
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
    return row;
}

void SettingsPanel::explain(const QString& help, bool keepsOutcome) {
    const QString usual =
        "The dial turns normalization up, which alone turns one picture into the other. Each row is a further "
        "difference between the two. Point at one to read what it does.";
    const QString& outcome = diagnostics_.outcome();
    if (outcome.isEmpty() || (!help.isEmpty() && !keepsOutcome))
        explanation_->setText(help.isEmpty() ? usual : help);
    else
        explanation_->setText((outcome + "\n\n" + help).trimmed());
}

bool SettingsPanel::eventFilter(QObject* watched, QEvent* event) {
    if (const QVariant help = watched->property("help"); help.isValid()) {
        if (event->type() == QEvent::Enter || event->type() == QEvent::FocusIn)
            explain(help.toString(), watched->property("keepsOutcome").toBool());
        else if (event->type() == QEvent::Leave || event->type() == QEvent::FocusOut)
            explain();
    }
    return QScrollArea::eventFilter(watched, event);
}

} // namespace driftmap
