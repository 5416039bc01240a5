// What GraphML and GEXF share: nodes with ids, and edges with a source and a target.
#pragma once

#include "engine/map/interpret/graph_builder.h"

#include "engine/formats/graph/graphs.h"
#include <pugixml.hpp>

namespace driftmap {

class GraphXml {
public:
    /// Throws InputError, with the line, if the XML is damaged.
    GraphXml(const TextFile& file, const char* rootName);

    const char* placeOf(const pugi::xml_node& element) const { return placeAt(element.offset_debug()); }
    Index addNode(GraphBuilder& graph, const pugi::xml_node& element) const;
    std::pair<Index, Index> endsOf(const GraphBuilder& graph, const pugi::xml_node& edge) const;

    pugi::xml_node root;
    std::vector<pugi::xml_node> nodes; ///< at any depth, in the order of the file
    std::vector<pugi::xml_node> edges;

private:
    const char* placeAt(std::ptrdiff_t offset) const;

    const TextFile& file_;
    pugi::xml_document document_; // which loads no outside entity and expands no defined one
};

} // namespace driftmap
