// The files of a model that Driftmap reads, by their paths in its folder.
#pragma once

#include <array>

namespace driftmap::model_files {

/// The first of these that is there counts.
constexpr std::array weights{"onnx/model.onnx", "model.onnx"};
constexpr const char* tokenizer = "tokenizer.json";
constexpr const char* preprocessor = "preprocessor_config.json";
constexpr const char* config = "config.json";
constexpr const char* pooling = "1_Pooling/config.json";
constexpr std::array descriptions{tokenizer, preprocessor, config, pooling};

} // namespace driftmap::model_files
