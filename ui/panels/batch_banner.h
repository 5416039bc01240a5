// Offers to remove a batch that the clusters follow, and says what removing one has done.
#pragma once

#include "ui/panels/banner.h"
#include "ui/state/session.h"

#include <set>

namespace driftmap {

class BatchBanner : public Banner {
    Q_OBJECT

public:
    explicit BatchBanner(Session& session);

private:
    void refresh();

    Session& session_;
    std::weak_ptr<const Neighbors> described_;
    std::set<std::string> offered_; // once for each file, so that a batch that is left in on purpose stays so in peace
};

} // namespace driftmap
