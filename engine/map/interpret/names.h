// What the names of columns say.
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

namespace driftmap {

/// "sampleID 2" as "sample", "id".
std::vector<std::string> wordsOf(std::string_view name);
/// Goes by the last word, unless the name counts something, as "n_clusters" does.
bool endsInOneOf(std::string_view name, std::initializer_list<std::string_view> choices);
bool isOneOf(std::string_view name, std::initializer_list<std::string_view> choices);

/// Its words with a space between them: "nCount_RNA" as "n count rna".
std::string phraseOf(std::string_view name);
/// A pattern has alternatives with | between them, in which * stands for any text.
bool matchesPattern(std::string_view text, std::string_view pattern);
/// Whether the name's phrase matches.
bool isNamedLike(std::string_view name, std::string_view pattern);

/// What a table is about predicting, such as "class", "churn" or "Survived".
bool isOutcomeName(std::string_view name);
/// An outcome, or such as "label", "cell_type" or "Species".
bool isLabelName(std::string_view name);
/// Such as "id", "sample_id" or "Unnamed: 0".
bool isIdName(std::string_view name);
bool isKnownName(std::string_view name);
/// An id in other words, such as "ID number", "patient no." or "IID".
bool isLongerIdName(std::string_view name);
/// Such as "batch", "donor_id" or "orig.ident".
bool isBatchName(std::string_view name);
/// Of groups that an earlier analysis found or drew, such as "leiden", "seurat_clusters" or "my_label".
bool isClusteringName(std::string_view name);
bool isTimeName(std::string_view name);
/// One of a numbered series of components or embedded dimensions, such as "PC_7".
bool isComponentName(std::string_view name);
/// Whether they are all coordinates, components or pixels.
bool namesSayOneUnit(const std::vector<std::string>& names);

} // namespace driftmap
