#include "engine/formats/single_cell/hdf5.h"

#include "engine/base/core/error.h"
#include "engine/base/core/limits.h"
#include "engine/base/core/random.h"
#include "engine/base/platform/paths.h"

#include <filesystem>
#include <fmt/format.h>
#include <numeric>
#include <utility>

namespace driftmap {

namespace {

constexpr std::size_t mostAxes = 32; // as in the format

/// By a name that means the same in the child, which /dev/stdin does not.
std::string pathForChild(const std::string& path) {
    std::error_code error;
    const std::filesystem::path resolved = std::filesystem::canonical(pathOf(path), error);
    return error ? path : resolved.string();
}

} // namespace

Hdf5::Hdf5(const std::string& path, const Progress& progress)
    : path_(path), steps_{pathForChild(path)},
      child_(std::make_shared<ChildProcess>(hdf5Server, [progress] { progress.check(); })) {
    askWhether(Hdf5Message::Open);
}

void Hdf5::fail(std::string_view message) const {
    throw InputError(Place{path_}, fmt::format("{} {}", name_.empty() ? "the file" : name_, message));
}

void Hdf5::failWithChild() const {
    const ChildProcess::End end = child_->end();
    if (end == ChildProcess::End::Killed)
        fail("could not be read: the process that read it was killed, perhaps for lack of memory. Or it is damaged.");
    fail(fmt::format("is damaged: the HDF5 library {} on it. Copy or download the file again.",
                     end == ChildProcess::End::Stalled ? "gets stuck" : "crashes"));
}

void Hdf5::ask(Hdf5Message question, const std::string& argument,
               const std::function<std::span<char>(std::size_t)>& roomFor) const {
    const ProcessChannel& channel = child_->channel();
    if (!sendMessage(channel, question, packWords({&argument, 1}) + packWords(steps_)))
        failWithChild();
    for (Hdf5Header header; receiveHeader(channel, header);) {
        if (header.message == Hdf5Message::Done)
            return;
        if (header.message == Hdf5Message::Data) {
            if (!channel.receive(roomFor(header.bytes)))
                break;
            continue;
        }
        std::string text(std::min<std::size_t>(header.bytes, maxFieldBytes), '\0');
        if (!channel.receive(text))
            break;
        throw InputError(Place{path_}, text);
    }
    failWithChild();
}

bool Hdf5::askWhether(Hdf5Message question, const std::string& argument) const {
    char yes = 0;
    ask(question, argument, [&](std::size_t) { return std::span(&yes, 1); });
    return yes != 0;
}

std::size_t Hdf5::askInto(Hdf5Message question, std::span<char> room, const Progress& progress) const {
    std::size_t filled = 0;
    ask(question, {}, [&](std::size_t bytes) {
        if (bytes > room.size() - filled)
            fail("has more values than it declares, so it is damaged.");
        progress.report(double(filled) / double(room.size()));
        return room.subspan(std::exchange(filled, filled + bytes), bytes);
    });
    return filled;
}

std::vector<std::size_t> Hdf5::askSizes(Hdf5Message question) const {
    std::vector<std::size_t> sizes(mostAxes);
    const std::span room(reinterpret_cast<char*>(sizes.data()), mostAxes * sizeof(std::size_t));
    sizes.resize(askInto(question, room) / sizeof(std::size_t));
    return sizes;
}

std::vector<std::string> Hdf5::askWords(Hdf5Message question) const {
    std::vector<std::string> words;
    std::string slab;
    double total = 0;
    ask(question, {}, [&](std::size_t bytes) {
        unpackWords(slab, words);
        total += double(bytes);
        requireMemory(total + double(bytes), name_);
        slab.resize(bytes);
        return std::span(slab);
    });
    unpackWords(slab, words);
    return words;
}

Hdf5 Hdf5::below(char mark, const std::string& name) const {
    Hdf5 node = *this;
    node.name_ = name_.empty() ? name : name_ + '/' + name;
    node.steps_.push_back(mark + name);
    node.askWhether(Hdf5Message::Open);
    return node;
}

std::size_t Hdf5::count(std::size_t bytesEach) const {
    const std::vector<std::size_t> sizes = shape();
    const std::size_t total = std::accumulate(sizes.begin(), sizes.end(), std::size_t{1}, std::multiplies());
    requireMemory(double(total) * double(bytesEach), name_);
    return total;
}

template <typename Number>
void Hdf5::read(std::span<Number> values, const Progress& progress) const {
    using enum Hdf5Message;
    // Whole numbers are read as signed, so that a negative one becomes huge and not zero.
    constexpr Hdf5Message narrow = std::is_floating_point_v<Number> ? Floats : Integers32;
    constexpr Hdf5Message wide = std::is_floating_point_v<Number> ? Doubles : Integers64;
    const std::span room(reinterpret_cast<char*>(values.data()), values.size_bytes());
    if (askInto(sizeof(Number) == 4 ? narrow : wide, room, progress) != room.size())
        fail("has fewer values than it declares, so it is damaged.");
}

template void Hdf5::read(std::span<float>, const Progress&) const;
template void Hdf5::read(std::span<double>, const Progress&) const;
template void Hdf5::read(std::span<Index>, const Progress&) const;
template void Hdf5::read(std::span<std::size_t>, const Progress&) const;

std::vector<std::string> Hdf5::texts() const {
    count(sizeof(std::string));
    return askWords(Hdf5Message::Texts);
}

} // namespace driftmap
