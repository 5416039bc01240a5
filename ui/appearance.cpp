#include "ui/appearance.h"

namespace driftmap {

Appearance::Appearance(Session& session) : session_(session) {
    connect(&session, &Session::opened, this, [this] {
        coloring_.reset();
        look_.focus.reset();
        look_.suit(session_.kind());
        hover({});
        colorBy(session_.frame()->data->labelColumn);
        emit changed();
    });
}

void Appearance::colorBy(std::optional<std::size_t> column) {
    column_ = column;
    job_.start(
        [data = session_.frame()->data, column](const Progress&) { return std::make_shared<Coloring>(*data, column); },
        [this](std::shared_ptr<const Coloring> coloring) {
            coloring_ = std::move(coloring);
            emit changed();
        });
}

} // namespace driftmap
