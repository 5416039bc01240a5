// The child process that reads an HDF5 file, and the messages between it and its parent.
#pragma once

#include "engine/base/platform/child_process.h"

#include <cstdint>
#include <string>
#include <vector>

namespace driftmap {

/// The parent sends a question with a list of words: an argument, the file's path, and then the steps to a node, each
/// a name after '/' for a member or '@' for an attribute. The child answers with any number of Data, and then Done, or
/// Failed with the error's text. A yes is one byte of data, and a no is none.
enum class Hdf5Message : std::uint64_t {
    Open,
    IsGroup,
    Has,
    HasAttribute,
    HoldsWholeNumbers,
    HoldsWideNumbers,
    HoldsText,
    HoldsRecords,
    Members,
    ClaimedShape,
    Shape,
    Floats,
    Doubles,
    Integers32,
    Integers64,
    Texts,
    Data,
    Done,
    Failed
};

struct Hdf5Header {
    Hdf5Message message = Hdf5Message::Done;
    std::uint64_t bytes = 0; ///< that follow
};

/// Both are false if the other process has ended.
bool sendMessage(const ProcessChannel& channel, Hdf5Message message, std::string_view bytes = {});
bool receiveHeader(const ProcessChannel& channel, Hdf5Header& header);

/// A list of words has a zero byte after each.
std::string packWords(std::span<const std::string> words);
void unpackWords(std::string_view bytes, std::vector<std::string>& words);

extern const ChildRole hdf5Server;

} // namespace driftmap
