#include "ui/panels/setting_editor.h"

#include "engine/embedding/settings/rules.h"
#include "ui/draw/theme.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/segmented.h"

#include <QHBoxLayout>
#include <QLineEdit>
#include <QMenu>
#include <QSlider>
#include <QWheelEvent>
#include <cmath>

namespace driftmap {

namespace {

/// Calls `show` with the setting's value, now and whenever it may have changed.
void follow(const Setting& setting, Session& session, QWidget* editor,
            const std::function<void(const QString&)>& show) {
    const auto refresh = [&setting, &session, show] { show(qtText(setting.text(session.settings()))); };
    QObject::connect(&session, &Session::settingsChanged, editor, refresh);
    refresh();
}

/// The middle stands for the values that are on neither side, and shows the present one.
QWidget* makeSwitch(const Setting& setting, Session& session) {
    auto* editor = new Segmented(qtText(setting.title), {qtText(setting.umap), "neither", qtText(setting.tsne)});
    auto* others = new QMenu(editor);
    std::vector<std::string_view> values = setting.choices;
    if (setting.field.allowsAuto)
        values.emplace_back("auto");
    for (const std::string_view value : values)
        if (value != setting.tsne && value != setting.umap)
            others->addAction(qtText(value), editor,
                              [&setting, &session, value] { session.change(setting.name, value); });
    editor->setAccent(0, umapColor);
    editor->setAccent(1, 0x737A85);
    editor->setAccent(2, tsneColor);
    editor->button(1)->setEnabled(!others->isEmpty());
    for (int side = 0; side < 3; ++side)
        editor->button(side)->setFixedWidth(differenceColumnWidth(side));
    const auto show = [&setting, &session, editor, others](const QString& value) {
        const auto sideOf = [&](const QString& text) {
            return text == qtText(setting.umap) ? 0 : text == qtText(setting.tsne) ? 2 : 1;
        };
        const int side = sideOf(value);
        editor->setCurrent(side);
        editor->setInForce(sideOf(qtText(setting.text(stabilized(session.settings())))));
        editor->button(1)->setText(side == 1 ? value : others->isEmpty() ? "" : "···");
    };
    QObject::connect(editor, &Segmented::chosen, editor, [&setting, &session, editor, others, show](int side) {
        if (side != 1)
            return session.change(setting.name, side == 0 ? setting.umap : setting.tsne);
        show(qtText(setting.text(session.settings())));
        others->actions().size() == 1 ? others->actions()[0]->trigger()
                                      : others->popup(editor->mapToGlobal(editor->button(1)->geometry().bottomLeft()));
    });
    follow(setting, session, editor, show);
    return editor;
}

QWidget* makeList(const Setting& setting, Session& session) {
    QComboBox* editor = steadyList();
    for (const std::string_view choice : setting.choices)
        editor->addItem(qtText(choice));
    QObject::connect(editor, &QComboBox::textActivated, editor,
                     [&setting, &session](const QString& value) { session.change(setting.name, value.toStdString()); });
    follow(setting, session, editor, [editor](const QString& value) {
        editor->setPlaceholderText(value); // which shows if it lies between the choices
        editor->setCurrentIndex(editor->findText(value));
    });
    return editor;
}

QLineEdit* makeBox(const Setting& setting, Session& session) {
    auto* editor = new QLineEdit;
    QObject::connect(editor, &QLineEdit::returnPressed, editor, &QWidget::clearFocus); // so that N flips again
    QObject::connect(editor, &QLineEdit::editingFinished, editor, [&setting, &session, editor] {
        const QString typed = editor->text().trimmed().replace(',', '.');
        if (editor->isModified())
            session.change(setting.name, typed.isEmpty() && setting.field.allowsAuto ? "auto" : typed.toStdString());
    });
    follow(setting, session, editor, [editor](const QString& value) { editor->setText(value); });
    return editor;
}

/// Leaves the wheel to its panel.
class SteadySlider : public QSlider {
protected:
    void wheelEvent(QWheelEvent* event) override { event->ignore(); }
};

/// Small values get most of the slider's length. The run hears of a value when the slider is let go.
QWidget* withSlider(const Setting& setting, Session& session, QLineEdit* box) {
    constexpr double notches = 60;
    const double shift = setting.minimum > 0 ? 0 : setting.maximum / 50;
    const double low = setting.minimum + shift;
    const double span = std::log((setting.maximum + shift) / low);
    const auto valueAt = [&setting, shift, low, span](int notch) {
        const double value = low * std::exp(span * notch / notches) - shift;
        return QString::number(setting.field.integer ? std::round(value) : QString::number(value, 'g', 2).toDouble());
    };
    auto* slider = new SteadySlider;
    slider->setOrientation(Qt::Horizontal);
    slider->setAccessibleName(qtText(setting.title) + " slider");
    slider->setRange(0, int(notches));
    slider->setTracking(false);
    slider->setFocusPolicy(Qt::TabFocus);
    QObject::connect(slider, &QSlider::sliderMoved, box, [box, valueAt](int notch) { box->setText(valueAt(notch)); });
    QObject::connect(slider, &QSlider::valueChanged, box, [&setting, &session, valueAt](int notch) {
        session.change(setting.name, valueAt(notch).toStdString());
    });
    follow(setting, session, slider, [=](const QString& value) {
        const QSignalBlocker quiet(slider);
        if (valueAt(slider->value()) != value)
            slider->setValue(qRound(notches * std::log(std::max(1.0, (value.toDouble() + shift) / low)) / span));
    });
    box->setFixedWidth(box->fontMetrics().horizontalAdvance("0.0000"));
    box->setAlignment(Qt::AlignRight);
    auto* both = new QWidget;
    auto* row = new QHBoxLayout(both);
    row->setContentsMargins({});
    row->addWidget(slider, 1);
    row->addWidget(box);
    return both;
}

} // namespace

QFont panelFont() {
    QFont font;
    font.setPixelSize(11);
    return font;
}

int differenceColumnWidth(int column) {
    return QFontMetrics(panelFont())
               .horizontalAdvance(std::array{"approximate", "multiscale", "barnes-hut"}[std::size_t(column)]) +
           6;
}

QWidget* makeSettingEditor(const Setting& setting, Session& session, Section section) {
    const QString name = qtText(setting.title) + (section == setting.section ? "" : " value");
    QWidget* editor = section == Section::Difference ? makeSwitch(setting, session)
                      : setting.choices.empty()      ? makeBox(setting, session)
                                                     : makeList(setting, session);
    editor->setAccessibleName(name);
    auto* box = qobject_cast<QLineEdit*>(editor);
    return box && section == Section::Number ? withSlider(setting, session, box) : editor;
}

} // namespace driftmap
