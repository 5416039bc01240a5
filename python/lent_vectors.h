// The vectors that a model in Python has made of texts, for the engine's threads, which never call Python.
#pragma once

#include "engine/embedding/table/trained_model.h"

#include <mutex>

namespace driftmap {

class LentVectors {
public:
    /// The distinct cells that the model would be asked about, and has not answered yet.
    std::vector<std::string> lacking(const std::string& model, const Table& table);
    void add(const std::string& model, const std::vector<std::string>& texts, std::span<const float> vectors);
    ModelFinder finder() const;

private:
    class Known;
    struct Models {
        std::shared_ptr<Known> named(const std::string& model);

        std::mutex mutex;
        std::map<std::string, std::shared_ptr<Known>> all;
    };

    std::shared_ptr<Models> models_ = std::make_shared<Models>();
};

} // namespace driftmap
