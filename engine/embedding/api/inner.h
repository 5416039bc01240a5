// What lies behind the public classes, for the bindings that are built with the library.
#pragma once

#include "driftmap/embedding.h"
#include "engine/embedding/run/run.h"

namespace driftmap {

struct Inner {
    static Data dataOf(std::shared_ptr<const PreparedData> prepared) { return Data(std::move(prepared)); }
    static Stages stagesOf(const Data& data) { return Stages(data.data_, data.guidance_); }
    static const Run& runOf(const Embedding& map) { return *map.run_; }
    static Embedding embeddingOf(Run run) { return Embedding(std::make_shared<Run>(std::move(run))); }
};

} // namespace driftmap
