// The control for one row of the settings table.
#pragma once

#include "ui/session.h"

#include <QWidget>

namespace driftmap {

/// A difference becomes a switch with t-SNE's choice on the left and UMAP's on the right, other choices become a list,
/// and numbers a box to type in. It follows the session, and changes it.
QWidget* makeSettingEditor(const Setting& setting, Session& session);

} // namespace driftmap
