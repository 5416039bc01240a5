// Asks for a file's name without blocking, starting from the folder that was last used.
#pragma once

#include <QWidget>

namespace driftmap {

using PathHandler = std::function<void(const QString&)>;

void askToOpen(QWidget* parent, const QString& title, const PathHandler& open, bool folder = false);

/// The suggestion's ending is added to a name that has none. Replacing a file is confirmed first. `otherEndings` are
/// offered beside it.
void askToSave(QWidget* parent, const QString& title, const QString& suggestion, const PathHandler& save,
               const QStringList& otherEndings = {});

} // namespace driftmap
