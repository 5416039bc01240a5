// Says so over the map while the run's settings have ruined it, and offers the likeliest cure.
#pragma once

#include "ui/panels/banner.h"
#include "ui/state/session.h"

namespace driftmap {

class RuinBanner : public Banner {
    Q_OBJECT

public:
    explicit RuinBanner(Session& session);

private:
    void refresh();

    Session& session_;
    std::optional<Message> shown_; // so that a note that was dismissed stays away
};

} // namespace driftmap
