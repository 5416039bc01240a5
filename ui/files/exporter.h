// Asks where things go, and writes them off the GUI thread.
#pragma once

#include "engine/formats/stream/output_file.h"
#include "engine/map/exports/table_style.h"
#include "ui/files/picture_dialog.h"
#include "ui/state/session.h"

namespace driftmap {

class Exporter : public QObject {
    Q_OBJECT
public:
    using Contents = std::function<std::string(const Progress&)>;
    /// For a file that is too large to be made in memory.
    using Filler = std::function<void(OutputFile&, const Progress&)>;

    Exporter(QWidget& window, Session& session);

    /// Suggests the data's name followed by `suffix`, such as "-map.html". The ending of another format is refused.
    void exportFile(const QString& title, const QString& suffix, const Contents& contents);
    /// The same for a table, whose style follows the ending. With `array`, the ending may be .npy too.
    void exportTable(const QString& title, const QString& suffix,
                     const std::function<std::string(const TableStyle&)>& table, const Contents& array = {});
    /// `suffix` is without an ending. The rest is as for PictureDialog.
    void exportPicture(const QString& suffix, const PictureSource& source, PictureKind kind, const Figure& figure = {});
    /// Asks for a style with `present` as the preview, and writes a GIF or numbered pictures.
    void exportAnimation(const QString& suffix, const Scene& present,
                         const std::function<std::vector<Scene>(const Progress&)>& scenes);
    /// The user's standing choice.
    static bool keepsFormulas();
    static void setKeepsFormulas(bool keep);
    /// Whole or not at all, never over the open data, and for no more readers than that has.
    void write(const QString& path, const Contents& contents, const std::function<void()>& then = {});
    void fill(const QString& path, const Filler& filler, const std::function<void()>& then = {});

    /// The window, or the dialog that blocks it.
    QWidget* front() const;
    /// The data's name, followed by `suffix`.
    QString suggestion(const QString& suffix) const;

    Job& job() { return writing_; }
    Job& previewing() { return previewing_; }

signals:
    void written(const QString& path);

private:
    /// Numbered pictures in a new folder, which appears whole or not at all.
    void exportFrames(const std::function<std::vector<Picture>(const Progress&)>& pictures);
    /// The files that the open map was read from, apart from a saved map.
    std::vector<std::string> inputs() const;
    Readers readers() const;

    QWidget& window_;
    Session& session_;
    Job writing_;
    Job previewing_;
};

} // namespace driftmap
