#include "ui/panels/setting_editor.h"

#include "ui/draw/theme.h"
#include "ui/widgets/controls.h"

#include <QHBoxLayout>
#include <QLineEdit>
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

QWidget* makeSettingEditor(const Setting& setting, Session& session, Section section) {
    const QString name = qtText(setting.title) + (section == setting.section ? "" : " value");
    QWidget* editor = setting.choices.empty() ? makeBox(setting, session) : makeList(setting, session);
    editor->setAccessibleName(name);
    auto* box = qobject_cast<QLineEdit*>(editor);
    return box && section == Section::Number ? withSlider(setting, session, box) : editor;
}

} // namespace driftmap
