#include "engine/formats/single_cell/hdf5_server.h"

#include "engine/base/core/error.h"
#include "engine/formats/single_cell/hdf5_node.h"

#include <algorithm>

namespace driftmap {

namespace {

/// The nodes from the root to the one that was last asked about, which stay open for the next question.
class OpenHdf5Nodes {
public:
    const Hdf5Node& at(std::span<const std::string> steps) {
        std::size_t shared = 0;
        while (shared < std::min(steps.size(), open_.size()) && open_[shared].first == steps[shared])
            ++shared;
        if (shared < steps.size())
            open_.erase(open_.begin() + std::ptrdiff_t(shared), open_.end());
        for (const std::string& step : steps.subspan(shared)) {
            if (open_.empty())
                open_.emplace_back(step, Hdf5Node(step));
            else if (step.starts_with('@'))
                open_.emplace_back(step, open_.back().second.attribute(step.substr(1)));
            else
                open_.emplace_back(step, open_.back().second[step.substr(1)]);
        }
        return open_[steps.size() - 1].second;
    }

private:
    std::vector<std::pair<std::string, Hdf5Node>> open_;
};

void answerAbout(const Hdf5Node& node, Hdf5Message question, const std::string& argument, const Hdf5Node::Sink& sink) {
    const auto truth = [&](bool yes) { sink(yes ? "y" : ""); };
    const auto sizes = [&](const std::vector<std::size_t>& shape) {
        sink({reinterpret_cast<const char*>(shape.data()), shape.size() * sizeof(std::size_t)});
    };
    using enum Hdf5Message;
    switch (question) {
    case IsGroup:
        return truth(node.isGroup());
    case Has:
        return truth(node.has(argument));
    case HasAttribute:
        return truth(node.hasAttribute(argument));
    case HoldsWholeNumbers:
        return truth(node.holdsWholeNumbers());
    case HoldsWideNumbers:
        return truth(node.holdsWideNumbers());
    case HoldsText:
        return truth(node.holdsText());
    case HoldsRecords:
        return truth(node.holdsRecords());
    case Members:
        return sink(packWords(node.members()));
    case ClaimedShape:
        return sizes(node.claimedShape());
    case Shape:
        return sizes(node.shape());
    case Floats:
        return node.readNumbers<float>(sink);
    case Doubles:
        return node.readNumbers<double>(sink);
    case Integers32:
        return node.readNumbers<std::int32_t>(sink);
    case Integers64:
        return node.readNumbers<std::int64_t>(sink);
    case Texts:
        return node.readTexts(sink);
    default:
        return;
    }
}

void serveHdf5(const ProcessChannel& parent) {
    OpenHdf5Nodes nodes;
    const auto sendData = [&](std::string_view bytes) {
        if (!bytes.empty() && !sendMessage(parent, Hdf5Message::Data, bytes))
            throw Cancelled();
    };
    for (Hdf5Header question; receiveHeader(parent, question);) {
        std::string bytes(question.bytes, '\0');
        if (!parent.receive(bytes))
            return;
        std::vector<std::string> words;
        unpackWords(bytes, words);
        Hdf5Node::allowStep();
        try {
            answerAbout(nodes.at(std::span(words).subspan(1)), question.message, words[0], sendData);
            sendMessage(parent, Hdf5Message::Done);
        } catch (const std::exception& error) {
            sendMessage(parent, Hdf5Message::Failed, describe(error).text);
        }
    }
}

} // namespace

bool sendMessage(const ProcessChannel& channel, Hdf5Message message, std::string_view bytes) {
    const Hdf5Header header{message, bytes.size()};
    return channel.send({reinterpret_cast<const char*>(&header), sizeof header}) && channel.send(bytes);
}

bool receiveHeader(const ProcessChannel& channel, Hdf5Header& header) {
    return channel.receive({reinterpret_cast<char*>(&header), sizeof header});
}

std::string packWords(std::span<const std::string> words) {
    std::string bytes;
    for (const std::string& word : words)
        bytes.append(word, 0, word.find('\0')).push_back('\0');
    return bytes;
}

void unpackWords(std::string_view bytes, std::vector<std::string>& words) {
    for (std::size_t end = 0; (end = bytes.find('\0')) != std::string_view::npos; bytes.remove_prefix(end + 1))
        words.emplace_back(bytes.substr(0, end));
}

const ChildRole hdf5Server("hdf5", serveHdf5);

} // namespace driftmap
