// What the window shows before a file is open.
#pragma once

#include "ui/files/opener.h"

namespace driftmap {

class WelcomePanel : public QWidget {
    Q_OBJECT
public:
    WelcomePanel(Opener& opener, Session& session);

private:
    Job painting_;
};

} // namespace driftmap
