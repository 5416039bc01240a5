// Answers whether the selection is apart in the data, and offers the map's errors and its other seeds.
#pragma once

#include "engine/map/trust/question.h"
#include "ui/map/map_area.h"

#include <QLabel>

namespace driftmap {

class TrustPanel : public QWidget {
    Q_OBJECT

public:
    /// `reference` keeps a selection to compare the next with.
    TrustPanel(Session& session, Appearance& appearance, MapArea& maps, QAction* reference);

    QAction* const errors;
    QAction* const seeds;

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;
    void showEvent(QShowEvent* event) override;

private:
    /// What a reply is about.
    struct Question {
        std::shared_ptr<const Selection> selection;
        std::shared_ptr<const Selection> reference;

        std::shared_ptr<const Grouping> grouping;
        bool atRest = false;

        bool operator==(const Question&) const = default;
    };

    void refresh();
    void ask();
    void showReply(std::optional<Reply> reply);

    Session& session_;
    Appearance& appearance_;
    Finder& finder_;
    QLabel* headline_;
    QLabel* grounds_;
    QWidget* plot_ = new QWidget;
    QLabel* checked_;
    Question asked_;
    std::optional<Reply> reply_;
    Job asking_;
};

} // namespace driftmap
