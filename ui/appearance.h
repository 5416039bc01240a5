// How the open map is to look, shared by the panels that set it and the views that show it.
#pragma once

#include "ui/draw/scene.h"
#include "ui/session.h"

namespace driftmap {

class Appearance : public QObject {
    Q_OBJECT
public:
    explicit Appearance(Session& session);

    /// A column of the table, or none for one color.
    void colorBy(std::optional<std::size_t> column);
    std::optional<std::size_t> colorColumn() const { return column_; }

    /// Null until it has been worked out for the open data.
    const std::shared_ptr<const Coloring>& coloring() const { return coloring_; }

signals:
    void changed();

private:
    Session& session_;
    std::optional<std::size_t> column_;
    std::shared_ptr<const Coloring> coloring_;
    Job job_;
};

} // namespace driftmap
