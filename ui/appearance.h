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

    const Look& look() const { return look_; }
    template <typename Value, typename Given>
    void set(Value Look::*field, Given&& value) {
        look_.*field = std::forward<Given>(value);
        emit changed();
    }

    /// The point under the mouse, in whichever map.
    void hover(std::optional<Index> point) { emit hovered(point); }

signals:
    void changed();
    void hovered(std::optional<Index> point);

private:
    Session& session_;
    std::optional<std::size_t> column_;
    std::shared_ptr<const Coloring> coloring_;
    Look look_;
    Job job_;
};

} // namespace driftmap
