// Helpers for the errors and notes of driftmap/message.h.
#pragma once

#include "driftmap/message.h"
#include "driftmap/progress.h"

namespace driftmap {

/// What to tell the user about a failure of any kind.
Message describe(const std::exception& error);

/// Each note on one line.
std::vector<std::string> worded(const Notes& notes, const Wording& wording = {});

/// Calls `action`, and names `file` in any InputError that has no file yet.
template <typename Action>
auto inFile(const std::string& file, const Action& action) {
    try {
        return action();
    } catch (const InputError& error) {
        Message message = error.message();
        if (message.place.file.empty())
            message.place.file = file;
        throw InputError(std::move(message));
    }
}

inline Message remark(std::string text) {
    Message note(std::move(text));
    note.isRemark = true;
    return note;
}

} // namespace driftmap
