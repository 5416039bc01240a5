#include "ui/panels/settings_panel.h"

#include "engine/settings/rules.h"
#include "ui/draw/theme.h"
#include "ui/panels/setting_editor.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/foldout.h"
#include "ui/widgets/segmented.h"

#include <QComboBox>
#include <QGridLayout>
#include <QScrollBar>

namespace driftmap {

namespace {

/// What these settings are known as, with normalization on and off.
std::pair<QString, QString> methodNames(const Settings& settings) {
    if (settings.kernel == Kernel::Cauchy && settings.loss == Loss::Kl)
        return {settings.edgeRepulsion ? "ws-SNE" : "t-SNE", "UMAP"};
    if (settings.kernel == Kernel::Gaussian && orderOf(settings) == 1)
        return {"SNE", "Elastic"};
    if (settings.kernel == Kernel::Power && orderOf(settings) == 0 && (settings.power == 1 || settings.power == 2))
        return settings.power == 1 ? std::pair("γ-LinLog", "LinLog") : std::pair("γ-QuadLog", "QuadLog");
    return settings.loss == Loss::Alpha ? std::pair("Rényi", "Alpha") : std::pair("Gamma", "Beta");
}

} // namespace

SettingsPanel::SettingsPanel(Session& session, QWidget* look)
    : flip(makeAction(this, "Flip &Normalization", {"N"},
                      [this] { session_.change("normalize", session_.settings().normalize ? "off" : "on"); })),
      session_(session) {
    auto* content = new QWidget;
    auto* column = new QVBoxLayout(content);
    column->setContentsMargins(10, 10, 6, 6);
    column->addWidget(headingLabel("Normalization"));
    column->addWidget(makeMainSwitch());
    column->addWidget(hintLabel("Press N to flip it, at any time."));
    column->addSpacing(4);
    column->addLayout(makePresetRow());
    column->addWidget(makeFoldout("Other differences", makeSection(Section::Difference), false));
    column->addWidget(makeFoldout("Numbers", makeSection(Section::Number), false));
    column->addWidget(makeFoldout("Advanced", makeSection(Section::Advanced), false));
    column->addWidget(makeFoldout("Look", look, false));
    column->addStretch();
    setWidget(content);
    setWidgetResizable(true);
    setFrameShape(QFrame::NoFrame);
    setFocusPolicy(Qt::NoFocus);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    int widest = 0; // of the sections, open or not
    for (const QGridLayout* grid : content->findChildren<QGridLayout*>())
        widest = std::max(widest, grid->minimumSize().width());
    setMinimumWidth(widest + 16 + verticalScrollBar()->sizeHint().width());
}

QLayout* SettingsPanel::makePresetRow() {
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
            list->setItemText(index, qtText(preset.name) + (modified ? " (modified)" : ""));
            if (chosen)
                list->setCurrentIndex(index);
            ++index;
        }
    });
    auto* row = new QHBoxLayout;
    row->addWidget(plainLabel("Preset"));
    row->addWidget(list, 1);
    return row;
}

QWidget* SettingsPanel::makeMainSwitch() {
    auto* main = new Segmented("Normalization", {"t-SNE\non", "UMAP\noff"});
    QFont font = main->font();
    font.setPointSizeF(1.2 * font.pointSizeF());
    font.setBold(true);
    main->setFont(font);
    main->setMinimumHeight(3 * QFontMetrics(font).height());
    main->setToolTip(plainTip(qtText(findSetting("normalize").help)));
    connect(main, &Segmented::chosen, this,
            [this](int side) { session_.change("normalize", side == 0 ? "on" : "off"); });
    connect(&session_, &Session::settingsChanged, main, [this, main] {
        main->setCurrent(session_.settings().normalize ? 0 : 1);
        const auto [on, off] = methodNames(session_.settings());
        main->button(0)->setText(on + "\non");
        main->button(1)->setText(off + "\noff");
    });
    return main;
}

QWidget* SettingsPanel::makeSection(Section section) {
    auto* widget = new QWidget;
    QFont font = widget->font();
    font.setPointSizeF(0.9 * font.pointSizeF());
    widget->setFont(font);
    auto* grid = new QGridLayout(widget);
    grid->setContentsMargins(2, 0, 0, 4);
    grid->setVerticalSpacing(4);
    grid->setColumnStretch(1, 1);
    if (section == Section::Difference) {
        auto* sides = new QHBoxLayout;
        sides->addWidget(hintLabel("t-SNE's"), 1, Qt::AlignLeft);
        sides->addWidget(hintLabel("UMAP's"), 1, Qt::AlignRight);
        grid->addLayout(sides, 0, 1);
    }
    for (const Setting& setting : settingsTable()) {
        // A difference that is a number can also be typed.
        const bool typed =
            section == Section::Number && setting.section == Section::Difference && setting.choices.empty();
        if ((setting.section != section && !typed) || setting.name == "normalize")
            continue;
        QLabel* title = plainLabel(qtText(setting.title));
        QWidget* editor = makeSettingEditor(setting, session_, section);
        grid->addWidget(title, grid->rowCount(), 0);
        grid->addWidget(editor, grid->rowCount() - 1, 1);
        connect(&session_, &Session::settingsChanged, editor, [this, &setting, title, editor] {
            const QString reason = qtText(whyUnused(setting, session_.settings(), session_.kind()));
            for (QWidget* part : {static_cast<QWidget*>(title), editor}) {
                part->setEnabled(reason.isEmpty());
                part->setToolTip(
                    plainTip((reason.isEmpty() ? "" : "Not in use: " + reason + "\n\n") + qtText(setting.help)));
            }
        });
    }
    return widget;
}

} // namespace driftmap
