// Runs a network on ONNX Runtime, which is loaded when it is first needed.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <variant>
#include <vector>

namespace driftmap {

struct Tensor {
    std::vector<std::int64_t> shape;
    std::variant<std::vector<float>, std::vector<std::int64_t>> values;
};

/// Throws InputError, and says how to get it, if ONNX Runtime cannot be loaded.
void requireOnnxRuntime();

/// Each run stays on its calling thread, and several threads may run it at once. Every failure is an InputError.
class OnnxSession {
public:
    explicit OnnxSession(const std::string& path);

    const std::vector<std::string>& inputs() const { return inputs_; }
    const std::vector<std::string>& outputs() const { return outputs_; }
    /// `given` has a tensor for each of the inputs. The output must be one of floats.
    Tensor run(std::vector<Tensor> given, const std::string& output) const;

private:
    std::shared_ptr<void> session_;
    std::vector<std::string> inputs_;
    std::vector<std::string> outputs_;
};

} // namespace driftmap
