// The run's progress, a way to cancel, and the notes.
#pragma once

#include "ui/state/loader.h"

#include <QLabel>
#include <QProgressBar>
#include <QStatusBar>
#include <QToolButton>

namespace driftmap {

class StatusBar : public QStatusBar {
    Q_OBJECT
public:
    /// `showHidden` has a button while it is enabled.
    StatusBar(Loader& loader, QAction* showHidden);

    /// Shows this job's progress too, ahead of the session's.
    void watch(Job& job) { jobs_.push_back(&job); }
    /// Shows a message for a few seconds.
    void announce(const QString& message);

    QAction* const cancel;
    QAction* const showNotes;

private:
    void refresh();
    Job* busyJob() const;
    Notes notes() const;

    Loader& loader_;
    Session& session_;
    std::vector<Job*> jobs_;
    QLabel* summary_;
    QLabel* message_;
    QString announcement_;
    QTimer messageTimer_;
    std::size_t announced_ = 0; // of the notes
    QProgressBar* bar_;
    QToolButton* cancelButton_;
};

} // namespace driftmap
