// Says what the point under the mouse is.
#pragma once

#include "engine/formats/added_rows.h"
#include "ui/map/map_view.h"
#include "ui/state/job.h"

#include <QLabel>

namespace driftmap {

class HoverCard : public QFrame {
    Q_OBJECT
public:
    explicit HoverCard(QWidget* parent);

    /// Beside the point in `view`, which lies within this card's parent.
    void describe(const MapView& view, Index point);

    void describeAdded(const AddedRows& added, Index row, QPoint at);

    void dismiss();

private:
    static constexpr int textWidth = 280;

    QString shortened(const std::string& text) const;
    void present(const QString& name, const QStringList& lines, const QString& text, const QImage& picture, QPoint at);

    QLabel* picture_ = new QLabel;
    QLabel* name_;
    QLabel* labels_;
    QLabel* text_;
    Job reading_;
};

} // namespace driftmap
