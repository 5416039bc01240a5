#include "engine/media/onnx_session.h"

#include "driftmap/message.h"
#include "engine/base/platform/paths.h"
#include "engine/base/platform/shared_library.h"

#include <cstdlib>
#include <numeric>

namespace driftmap {

namespace {

/// Places in the table of functions of the C interface, which only ever grows at its end. Debian 12 has no header of
/// it.
enum class Ort : std::uint8_t {
    GetErrorMessage = 2,
    CreateEnv = 3,
    DisableTelemetryEvents = 6,
    CreateSession = 7,
    Run = 9,
    CreateSessionOptions = 10,
    DisableMemPattern = 17,
    SetIntraOpNumThreads = 24,
    SessionGetInputCount = 30,
    SessionGetOutputCount = 31,
    SessionGetInputName = 36,
    SessionGetOutputName = 37,
    CreateTensorWithDataAsOrtValue = 49,
    GetTensorMutableData = 51,
    GetTensorElementType = 60,
    GetDimensionsCount = 61,
    GetDimensions = 62,
    GetTensorTypeAndShape = 65,
    CreateCpuMemoryInfo = 69,
    AllocatorFree = 76,
    GetAllocatorWithDefaultOptions = 78,
    ReleaseStatus = 93,
    ReleaseSession = 95,
    ReleaseValue = 96,
    ReleaseTensorTypeAndShapeInfo = 99,
    ReleaseSessionOptions = 100
};

constexpr int floatElements = 1;
constexpr int longElements = 7;

class OnnxRuntime {
public:
    static const OnnxRuntime& instance() {
        static const OnnxRuntime loaded;
        return loaded;
    }

    template <typename Result, typename... Arguments>
    Result call(Ort function, Arguments... arguments) const {
        return reinterpret_cast<Result (*)(Arguments...)>(functions_[std::size_t(function)])(arguments...);
    }

    /// For the functions that return a status.
    template <typename... Arguments>
    void check(Ort function, Arguments... arguments) const {
        if (const auto status = owning(call<void*>(function, arguments...), Ort::ReleaseStatus))
            throw InputError(std::string("ONNX Runtime says: ") +
                             call<const char*>(Ort::GetErrorMessage, status.get()));
    }

    /// For those whose last argument takes their result.
    template <typename Result = void*, typename... Arguments>
    Result get(Ort function, Arguments... arguments) const {
        Result result{};
        check(function, arguments..., &result);
        return result;
    }

    std::shared_ptr<void> owning(void* object, Ort release) const {
        return object ? std::shared_ptr<void>(object, [this, release](void* own) { call<void>(release, own); })
                      : nullptr;
    }

    void* environment = nullptr;
    void* memory = nullptr;

private:
    OnnxRuntime() {
        struct Base {
            void* const* (*functionsOfVersion)(std::uint32_t);
        };
        const char* const named = std::getenv("DRIFTMAP_ONNXRUNTIME");
        const SharedLibrary library(named ? std::span<const char* const>(&named, 1) : onnxRuntimeNames());
        const auto base =
            reinterpret_cast<const Base* (*)()>(library.isLoaded() ? library.function("OrtGetApiBase") : nullptr);
        functions_ = base ? base()->functionsOfVersion(1) : nullptr;
        if (!functions_)
            throw InputError(
                "A model needs ONNX Runtime, which " +
                (library.failure().empty() ? "was not found." : "cannot be loaded: " + library.failure() + '.') +
                " Driftmap's packages carry it. In a build of your own, run packaging/fetch-onnxruntime.");
        constexpr int onlyFatalErrors = 4;
        environment = get(Ort::CreateEnv, onlyFatalErrors, "driftmap");
        check(Ort::DisableTelemetryEvents, environment);
        memory = get(Ort::CreateCpuMemoryInfo, 0, 0);
    }

    void* const* functions_ = nullptr;
};

} // namespace

void requireOnnxRuntime() {
    OnnxRuntime::instance();
}

OnnxSession::OnnxSession(const std::string& path) {
    const OnnxRuntime& ort = OnnxRuntime::instance();
    const auto options = ort.owning(ort.get(Ort::CreateSessionOptions), Ort::ReleaseSessionOptions);
    ort.check(Ort::SetIntraOpNumThreads, options.get(), 1);
    ort.check(Ort::DisableMemPattern, options.get()); // it would keep a plan for each shape of input
    session_ = ort.owning(ort.get(Ort::CreateSession, ort.environment, pathOf(path).c_str(), options.get()),
                          Ort::ReleaseSession);
    void* const allocator = ort.get(Ort::GetAllocatorWithDefaultOptions);
    const auto namesBy = [&](Ort count, Ort name) {
        std::vector<std::string> names(ort.get<std::size_t>(count, session_.get()));
        for (std::size_t at = 0; at < names.size(); ++at) {
            char* const text = ort.get<char*>(name, session_.get(), at, allocator);
            names[at] = text;
            ort.check(Ort::AllocatorFree, allocator, static_cast<void*>(text));
        }
        return names;
    };
    inputs_ = namesBy(Ort::SessionGetInputCount, Ort::SessionGetInputName);
    outputs_ = namesBy(Ort::SessionGetOutputCount, Ort::SessionGetOutputName);
}

Tensor OnnxSession::run(std::vector<Tensor> given, const std::string& output) const {
    const OnnxRuntime& ort = OnnxRuntime::instance();
    std::vector<std::shared_ptr<void>> owners;
    std::vector<void*> values;
    std::vector<const char*> names;
    for (Tensor& tensor : given) {
        const std::span<std::byte> bytes =
            std::visit([](auto& own) { return std::as_writable_bytes(std::span(own)); }, tensor.values);
        values.push_back(ort.get(Ort::CreateTensorWithDataAsOrtValue, ort.memory, static_cast<void*>(bytes.data()),
                                 bytes.size(), tensor.shape.data(), tensor.shape.size(),
                                 tensor.values.index() == 0 ? floatElements : longElements));
        owners.push_back(ort.owning(values.back(), Ort::ReleaseValue));
        names.push_back(inputs_.at(names.size()).c_str());
    }
    const char* const wanted = output.c_str();
    const auto result = ort.owning(ort.get(Ort::Run, session_.get(), static_cast<void*>(nullptr), names.data(),
                                           values.data(), values.size(), &wanted, std::size_t{1}),
                                   Ort::ReleaseValue);
    const auto type = ort.owning(ort.get(Ort::GetTensorTypeAndShape, result.get()), Ort::ReleaseTensorTypeAndShapeInfo);
    if (ort.get<int>(Ort::GetTensorElementType, type.get()) != floatElements)
        throw InputError("its output " + output + " is not of 32-bit floats.");
    std::vector<std::int64_t> shape(ort.get<std::size_t>(Ort::GetDimensionsCount, type.get()));
    ort.check(Ort::GetDimensions, type.get(), shape.data(), shape.size());
    const auto* const first = static_cast<const float*>(ort.get(Ort::GetTensorMutableData, result.get()));
    return {shape, std::vector(
                       first, first + std::accumulate(shape.begin(), shape.end(), std::int64_t{1}, std::multiplies()))};
}

} // namespace driftmap
