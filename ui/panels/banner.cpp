#include "ui/panels/banner.h"

#include "ui/widgets/controls.h"

#include <QHBoxLayout>
#include <QPainter>
#include <QPushButton>

namespace driftmap {

Banner::Banner() : label_(plainLabel({}, true)) {
    label_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    label_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred); // a long path must not widen the window
    auto* dismiss = new QPushButton("Dismiss");
    connect(dismiss, &QPushButton::clicked, this, &QWidget::hide);
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(16, 8, 8, 8);
    row->addWidget(label_, 1);
    for (QPushButton* remedy : remedies_) {
        row->addWidget(remedy);
        remedy->hide();
    }
    row->addWidget(dismiss);
    hide();
}

void Banner::showError(const QString& message) {
    label_->setText(message);
    setAccessibleName(message);
    for (QPushButton* remedy : remedies_)
        remedy->hide();
    color_ = QColor(0xD55E00);
    show();
    update();
}

void Banner::showNote(const QString& message) {
    showError(message);
    color_ = QColor(0x2B7FC0);
}

void Banner::offer(const QString& text, const std::function<void()>& act) {
    QPushButton* const remedy = remedies_[remedies_[0]->isHidden() ? 0 : 1];
    remedy->setText(text);
    remedy->setAccessibleName(text);
    disconnect(remedy, nullptr, this, nullptr);
    connect(remedy, &QPushButton::clicked, this, act);
    remedy->show();
}

void Banner::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.fillRect(rect(), QColor(color_.red(), color_.green(), color_.blue(), 45));
    painter.fillRect(0, 0, 4, height(), color_);
}

} // namespace driftmap
