// The ways in which work ends early.
#pragma once

#include <stdexcept>
#include <string>

namespace driftmap {

/// Bad input or a failed write. The message is for the user, and names the cause and the place.
struct InputError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// An unknown option, a value out of range, or a combination that has no meaning.
struct UsageError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// Thrown out of a long stage whose monitor was cancelled.
struct Cancelled : std::exception {
    const char* what() const noexcept override { return "Cancelled"; }
};

/// What to tell the user about a failure of any kind.
inline std::string describe(const std::exception& error) {
    return dynamic_cast<const std::bad_alloc*>(&error) ? "There is not enough free memory." : error.what();
}

} // namespace driftmap
