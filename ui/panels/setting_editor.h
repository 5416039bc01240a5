// The control for one row of the settings table.
#pragma once

#include "ui/state/session.h"

#include <QWidget>

namespace driftmap {

/// Among the differences it is a switch with t-SNE's choice on the left and UMAP's on the right. Elsewhere choices
/// become a list, and numbers a box to type in. It follows the session, and changes it.
QWidget* makeSettingEditor(const Setting& setting, Session& session, Section section);

} // namespace driftmap
