#include "ui/panels/groups_bar.h"

#include "ui/draw/theme.h"
#include "ui/widgets/controls.h"

#include <QHBoxLayout>

namespace driftmap {

GroupsBar::GroupsBar(Session& session, Finder& finder, QAction* details)
    : session_(session), finder_(finder), label_(plainLabel()) {
    QFont bold = font();
    bold.setBold(true);
    label_->setFont(bold);
    label_->setAccessibleName("Separate groups");
    label_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(12, 0, 4, 2);
    row->addWidget(label_, 1);
    row->addWidget(buttonFor(details));
    connect(&session, &Session::ticked, this, &GroupsBar::refresh);
}

void GroupsBar::resizeEvent(QResizeEvent* /*event*/) {
    refresh();
}

void GroupsBar::refresh() {
    if (const auto grouping = session_.map()->findings.grouping; std::exchange(described_, grouping) != grouping) {
        summary_ = grouping ? qtText(grouping->summary()) : QString();
        label_->setToolTip(grouping ? plainTip(summary_ + ". This comes from the data, so a flip leaves it as it is.")
                                    : QString());
    }
    const QString text = described_ ? summary_ : finder_.job().busy() ? "Looking for separate groups…" : "";
    label_->setEnabled(described_ != nullptr);
    label_->setText(label_->fontMetrics().elidedText(text, Qt::ElideRight, label_->width()));
}

} // namespace driftmap
