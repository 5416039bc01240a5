// Notes and errors as data: what happened, where, and which option would change it.
#pragma once

#include <cstddef>
#include <functional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace driftmap {

/// A part that is empty or zero is unknown. Lines and rows count from 1.
struct Place {
    std::string file{};
    std::size_t line = 0;
    std::size_t row = 0;
    std::string column{};

    bool operator==(const Place&) const = default;
};

/// An option that would change what happened.
struct Remedy {
    std::string option; ///< by its name in the manual, such as "scale"
    std::string value;  ///< empty if it is the user's to choose
    std::string effect; ///< the rest of a sentence that starts with the option, such as "keeps them as they are"

    bool operator==(const Remedy&) const = default;
};

/// How a front end names an option and its value: as a flag, a control or a keyword argument.
using Wording = std::function<std::string(const Remedy&)>;

struct Message {
    std::string text; ///< whole sentences, which name no option
    Place place;
    std::vector<Remedy> remedies;
    bool isRemark = false; ///< a note that only describes the data, as opposed to a guess or a change

    Message() = default;
    Message(const char* sentences) : text(sentences) {}
    Message(std::string sentences, std::vector<Remedy> options = {})
        : text(std::move(sentences)), remedies(std::move(options)) {}
    Message(Place where, std::string sentences, std::vector<Remedy> options = {})
        : text(std::move(sentences)), place(std::move(where)), remedies(std::move(options)) {}

    /// The place, the text and the remedies on one line. By default an option reads "Setting scale to none".
    std::string worded(const Wording& wording = {}) const;

    bool operator==(const Message&) const = default;
};

/// What was guessed or changed on the user's behalf.
using Notes = std::vector<Message>;

/// `what()` is the message in the default wording.
class Error : public std::runtime_error {
public:
    explicit Error(Message message) : std::runtime_error(message.worded()), message_(std::move(message)) {}
    Error(std::string text, std::vector<Remedy> remedies) : Error(Message(std::move(text), std::move(remedies))) {}
    Error(Place place, std::string text, std::vector<Remedy> remedies = {})
        : Error(Message(std::move(place), std::move(text), std::move(remedies))) {}

    const Message& message() const { return message_; }

private:
    Message message_;
};

/// Bad data, too little memory for it, or a failed write.
struct InputError : Error {
    using Error::Error;
};

/// An unknown name, a value out of range, or a combination that has no meaning.
struct UsageError : Error {
    using Error::Error;
};

} // namespace driftmap
