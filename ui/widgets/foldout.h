// A heading that shows or hides what is under it.
#pragma once

#include <QWidget>

namespace driftmap {

/// Takes `content` over, and remembers between starts whether it was open.
QWidget* makeFoldout(const QString& title, QWidget* content, bool openAtFirst);

} // namespace driftmap
