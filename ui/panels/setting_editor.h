// The control for one row of the settings table.
#pragma once

#include "ui/state/session.h"

#include <QWidget>

namespace driftmap {

QFont panelFont();

/// Choices become a list, and numbers a box to type in, with a slider unless they are advanced. It follows the session,
/// and changes it.
QWidget* makeSettingEditor(const Setting& setting, Session& session, Section section);

} // namespace driftmap
