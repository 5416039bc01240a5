// Keeps a copy of unsaved work, and offers the copies that a crash has left.
#pragma once

#include "ui/saving/saving.h"

#include <QDeadlineTimer>
#include <QLockFile>
#include <QTimer>

namespace driftmap {

/// A copy is a saved map, with the wider maps. Its window holds a lock on it, and removes it on closing.
class Recovery : public QObject {
    Q_OBJECT

public:
    Recovery(QWidget& window, Loader& loader, Saving& saving);
    ~Recovery() override;

private:
    void offerNewest();
    void keepUp();
    void dropCopy();

    QWidget& window_;
    Loader& loader_;
    Saving& saving_;
    Session& session_;
    std::string path_;     // of the copy, if there is one
    History::Mark copied_; // what that holds
    std::shared_ptr<QLockFile> lock_;
    QString offered_; // on its way to becoming this window's copy
    std::shared_ptr<QLockFile> offeredLock_;

    bool warned_ = false;
    QDeadlineTimer next_;
    QTimer timer_;
    Job writing_;
};

} // namespace driftmap
