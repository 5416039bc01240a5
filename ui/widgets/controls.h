// Small controls, made the same way throughout the window.
#pragma once

#include <QAction>
#include <QComboBox>
#include <QHBoxLayout>
#include <QLabel>
#include <QToolButton>

class QFormLayout;

namespace driftmap {

/// Its name for tests and its tooltip come from `text`.
QAction* makeAction(QObject* parent, const QString& text, const QStringList& keys, const std::function<void()>& act);

/// Never reads its text as markup, so it is safe for the user's own.
QLabel* plainLabel(const QString& text = {}, bool wraps = false);
/// Smaller and fainter, for a hint.
QLabel* hintLabel(const QString& text = {});
QLabel* headingLabel(const QString& text);

/// A list that leaves the wheel to its panel, so that scrolling past it chooses nothing.
QComboBox* steadyList();

/// A tooltip that shows `text` as it is, and wraps.
QString plainTip(const QString& text);

QToolButton* buttonFor(QAction* action);

/// The name is the label, and the editor's for screen readers and tests.
void addNamedRow(QFormLayout& form, const QString& name, QWidget* editor);

/// Gives another letter to each entry whose mnemonic an earlier one has, also in the submenus.
void settleMnemonics(QWidget& menu);

/// Raised buttons that share a line.
QHBoxLayout* buttonRow(const QList<QAction*>& actions);

} // namespace driftmap
