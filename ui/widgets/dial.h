// The control that goes from UMAP to t-SNE: a button for each end, over a track for all that lies between.
#pragma once

#include "ui/widgets/segmented.h"

#include <QAbstractSlider>

namespace driftmap {

class Dial : public QWidget {
    Q_OBJECT
public:
    Dial();

    /// `position` is from 0 to 1, and the texts are for the two ends. Does not emit `turned`.
    void present(double position, const QString& off, const QString& on);

signals:
    /// A drag's first move does not continue anything, and nor does a click or a key.
    void turned(double position, bool continues);

private:
    Segmented* ends_;
    QAbstractSlider* track_;
    bool dragged_ = false;
};

} // namespace driftmap
