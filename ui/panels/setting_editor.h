// The control for one row of the settings table.
#pragma once

#include "ui/state/session.h"

#include <QWidget>

namespace driftmap {

QFont panelFont();
/// Of t-SNE's column, the middle one, or UMAP's.
int differenceColumnWidth(int column);

/// Among the differences it is a switch with t-SNE's choice on the left and UMAP's on the right. Elsewhere choices
/// become a list, and numbers a box to type in, with a slider unless they are advanced. It follows the session, and
/// changes it.
QWidget* makeSettingEditor(const Setting& setting, Session& session, Section section);

} // namespace driftmap
