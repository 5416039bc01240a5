// Chooses what texts or pictures are compared by, and downloads a model once the user has agreed.
#pragma once

#include "engine/media/hub.h"
#include "ui/panels/banner.h"
#include "ui/state/loader.h"

#include <QComboBox>

namespace driftmap {

/// Hidden unless the map rests on texts or pictures.
class ModelChooser : public QWidget {
public:
    explicit ModelChooser(Loader& loader);

    /// Offers the usual model, once for texts and once for pictures.
    Banner* const offer = new Banner;

    /// Of the downloads.
    Job& job() { return job_; }
    /// If the open map is a saved one whose model is not at hand, adds a button that fetches it.
    void offerLackingModel(Banner& banner);

private:
    /// Null unless the map rests on texts or pictures.
    const UsualModel* usualModel() const;
    void refresh();
    void offerUsualModel();
    void take(int item);
    /// With `agreed`, the user has seen its size and its license.
    void choose(const std::string& model, bool agreed = false);
    void download(const HubModel& model);
    void use(const std::string& model);

    Loader& loader_;
    Session& session_;
    QComboBox* list_;
    Job job_;
};

} // namespace driftmap
