// A message across the top of the map, which stays until it is closed and blocks nothing.
#pragma once

#include <QLabel>

namespace driftmap {

class Banner : public QFrame {
    Q_OBJECT
public:
    Banner();

    void showError(const QString& message);
    /// Empty while it is hidden.
    QString message() const { return isHidden() ? QString() : label_->text(); }

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    QLabel* label_;
};

} // namespace driftmap
