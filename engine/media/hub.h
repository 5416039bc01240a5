// Downloads models from the Hugging Face hub into its usual cache. Nothing else in Driftmap uses the network.
#pragma once

#include "engine/base/core/progress.h"

#include <string>
#include <vector>

namespace driftmap {

/// What is known of a model without asking the hub.
struct UsualModel {
    const char* name;
    const char* license;
    double bytes;
};

constexpr UsualModel usualTextModel{"Xenova/all-MiniLM-L6-v2", "apache-2.0", 91e6};
constexpr UsualModel usualPictureModel{"Xenova/dinov2-small", "apache-2.0", 89e6};

/// As in OWNER/NAME.
bool isHubName(const std::string& model);

/// The cache's folder of the model's main branch, which may lack files. Empty if it has none.
std::string snapshotOf(const std::string& model);

struct HubModel {
    struct File {
        std::string path;
        std::string hash; ///< SHA-256 of a large file, and else Git's
        std::int64_t bytes = 0;
    };
    std::string name;
    std::string commit;
    std::string license;
    std::vector<File> files; ///< those that Driftmap reads, with the weights last

    /// Asks the hub. Throws InputError if it has no such model in ONNX form.
    static HubModel named(const std::string& name, const Progress& progress = {});

    double bytes() const;
    /// Each file is checked against its hash, and the model counts as there only once all are.
    void download(const Progress& progress = {}) const;
};

/// Such as "a download of 91 MB from the Hugging Face hub, under the license apache-2.0".
std::string termsOfDownload(double bytes, const std::string& license);

} // namespace driftmap
