// What the window shows before a file is open.
#pragma once

#include "ui/files/opener.h"

namespace driftmap {

class WelcomePanel : public QWidget {
    Q_OBJECT
public:
    explicit WelcomePanel(Opener& opener);
};

} // namespace driftmap
