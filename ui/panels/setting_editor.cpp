#include "ui/panels/setting_editor.h"

#include "ui/draw/theme.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/segmented.h"

#include <QLineEdit>

namespace driftmap {

namespace {

/// Calls `show` with the setting's value, now and whenever it may have changed.
void follow(const Setting& setting, Session& session, QWidget* editor,
            const std::function<void(const QString&)>& show) {
    const auto refresh = [&setting, &session, show] { show(qtText(setting.text(session.settings()))); };
    QObject::connect(&session, &Session::settingsChanged, editor, refresh);
    refresh();
}

QWidget* makeSwitch(const Setting& setting, Session& session) {
    QStringList values{qtText(setting.tsne)};
    for (const std::string_view choice : setting.choices)
        if (choice != setting.tsne && choice != setting.umap)
            values << qtText(choice);
    if (setting.field.allowsAuto)
        values << "auto";
    values << qtText(setting.umap);
    auto* editor = new Segmented(qtText(setting.title), values);
    QObject::connect(editor, &Segmented::chosen, editor, [&setting, &session, values](int index) {
        session.change(setting.name, values[index].toStdString());
    });
    follow(setting, session, editor, [=](const QString& value) { editor->setCurrent(int(values.indexOf(value))); });
    return editor;
}

QWidget* makeList(const Setting& setting, Session& session) {
    QComboBox* editor = steadyList();
    for (const std::string_view choice : setting.choices)
        editor->addItem(qtText(choice));
    QObject::connect(editor, &QComboBox::textActivated, editor,
                     [&setting, &session](const QString& value) { session.change(setting.name, value.toStdString()); });
    follow(setting, session, editor, [editor](const QString& value) { editor->setCurrentText(value); });
    return editor;
}

QWidget* makeBox(const Setting& setting, Session& session) {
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

} // namespace

QWidget* makeSettingEditor(const Setting& setting, Session& session, Section section) {
    QWidget* editor = nullptr;
    if (section == Section::Difference)
        editor = makeSwitch(setting, session);
    else
        editor = setting.choices.empty() ? makeBox(setting, session) : makeList(setting, session);
    editor->setAccessibleName(qtText(setting.title) + (section == setting.section ? "" : " value"));
    return editor;
}

} // namespace driftmap
