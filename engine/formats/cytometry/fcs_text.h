// The header and the keywords of a Flow Cytometry Standard file.
#pragma once

#include <map>
#include <string>
#include <string_view>

namespace driftmap {

/// Every failure is an InputError.
class FcsText {
public:
    explicit FcsText(std::string_view file);

    /// Empty if it is not there. Keywords are given in lower case.
    std::string text(const std::string& keyword) const;
    double number(const std::string& keyword, double otherwise) const;
    /// A whole number that has to be there.
    std::size_t count(const std::string& keyword) const;
    /// From the start of the events to the end of the file, and the length that the file declares for them.
    std::pair<std::string_view, std::size_t> data() const;
    /// The header and the keywords both say where the events lie, and must agree.
    void requireSameOffsets() const;

private:
    void takeKeywords(std::string_view segment);

    std::string_view file_;
    std::map<std::string, std::string> keywords_;
};

} // namespace driftmap
