// The box in which the query is typed, and in which brushes show as words.
#pragma once

#include "ui/state/asking.h"

#include <QLineEdit>

namespace driftmap {

class SearchBox : public QLineEdit {
    Q_OBJECT
public:
    explicit SearchBox(Asking& asking);

    QAction* const find;
};

} // namespace driftmap
