#include "ui/files/opener.h"

#include "engine/base/core/error.h"
#include "engine/formats/saved_file.h"
#include "engine/formats/stream/output_file.h"
#include "engine/map/switching.h"
#include "ui/files/dialogs.h"
#include "ui/files/import_dialog.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/icons.h"

#include <QDir>
#include <QDropEvent>
#include <QMimeData>
#include <QSettings>
#include <QStandardPaths>

namespace driftmap {

namespace {

struct Example {
    const char* title;
    const char* file;
    const char* about;
};

constexpr std::array bundledExamples{
    Example{"Digits", "digits.csv", "1,797 handwritten digits, each a tiny picture"},
    Example{"Wine", "wine.csv", "13 measurements of 178 wines from three cultivars"},
    Example{"Swiss roll", "swiss_roll.csv", "3,000 points on a rolled-up sheet"},
    Example{"Pure noise", "noise.csv", "1,000 random rows. Its clusters mean nothing"},
    Example{"Les Misérables", "les_miserables.graphml", "A network of 77 characters who share chapters"},
};

QString examplesFolder() {
    const QString folder = QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) + "/examples";
    return QDir().mkpath(folder) ? folder : QDir::tempPath();
}

} // namespace

Opener::Opener(QWidget& window, Loader& loader)
    : browse(makeAction(this, "&Open…", {"Ctrl+O"},
                        [this, &window] { askToOpen(&window, "Open", [this](const QString& path) { open(path); }); })),
      browseFolder(makeAction(this, "Open &Folder…", {},
                              [this, &window] {
                                  askToOpen(
                                      &window, "Open a Folder of Pictures, or of 10x or Parquet Files",
                                      [this](const QString& path) { open(path); }, true);
                              })),
      preview(makeAction(this, "&Import Preview…", {"Ctrl+I"},
                         [this, &window] {
                             const Dataset& data = *session_.map()->data;
                             const auto reread = [this](const Recipe& recipe) { loader_.reread(recipe.import); };
                             (new ImportDialog(&window, {data.path, data.options}, reread))->open();
                         })),
      refresh(makeAction(this, "Re&fresh Data", {"F5"}, [this] { loader_.refresh(); })),
      otherData(new QMenu("S&witch Data To", &window)), recent(new QMenu("Open &Recent", &window)),
      examples(new QMenu("E&xamples", &window)), loader_(loader), session_(loader.session()) {
    for (const Example& example : bundledExamples) {
        QAction* action = makeAction(this, example.title, {}, [this, example] { openExample(example.file); });
        action->setToolTip(example.about);
        action->setData(QString(":/datasets/") + example.file);
        examples->addAction(action);
    }
    browse->setIcon(glyphIcon(Glyph::Open));
    preview->setIconText("Import…");
    preview->setToolTip("See how the file was read, and choose the columns' roles (Ctrl+I)");
    preview->setEnabled(false);
    refresh->setToolTip("Go on with the file as it is now, and keep the labels and positions (F5)");
    refresh->setEnabled(false);
    window.setAcceptDrops(true);
    window.installEventFilter(this);
    connect(&loader, &Loader::fileOpened, this, [this](const QString& path) {
        if (!session_.map()->isDetached() || !session_.file().empty())
            remember(path);
    });
    connect(&session_, &Session::mapChanged, this, [this] {
        preview->setEnabled(!session_.map()->isDetached());
        refresh->setEnabled(session_.map()->canBeSaved());
        otherData->menuAction()->setEnabled(session_.map()->run.has_value());
    });
    otherData->menuAction()->setEnabled(false);
    for (const auto signal : {&Session::opened, &Session::dataAttached})
        connect(&session_, signal, this, &Opener::listOtherData);
    listRecent();
}

bool Opener::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() != QEvent::DragEnter && event->type() != QEvent::Drop)
        return false;
    auto* drop = static_cast<QDropEvent*>(event);
    const QString path = drop->mimeData()->urls().value(0).toLocalFile();
    drop->setAccepted(!path.isEmpty());
    if (event->type() != QEvent::Drop || path.isEmpty())
        return true;
    if (const Map& map = *session_.map(); map.run && !map.wider && !map.data->times && !isSavedMap(path.toStdString()))
        loader_.switchData(path.toStdString());
    else
        open(path);
    return true;
}

void Opener::listOtherData() {
    otherData->clear();
    otherData->addAction(makeAction(otherData, "Another &File…", {"Ctrl+Shift+O"}, [this] {
        askToOpen(otherData->parentWidget(), "Other Data About the Same Rows",
                  [this](const QString& path) { loader_.switchData(path.toStdString()); });
    }));
    for (const std::string& part : otherPartsOf(*session_.map()->data))
        otherData->addAction(makeAction(otherData, QString::fromStdString(part).replace("&", "&&"), {},
                                        [this, part] { loader_.switchData('#' + part); }));
}

void Opener::previewAttempt() {
    (new ImportDialog(recent->parentWidget(), loader_.attempt(), [this](const Recipe& recipe) {
        loader_.open(recipe);
    }))->open();
}

void Opener::open(const QString& path) {
    loader_.open({.path = path.toStdString()});
}

/// An example is written out as a file, so that it can be named in a command or a saved map like any other.
void Opener::openExample(const QString& file) {
    QFile bundled(":/datasets/" + file);
    const QString path = examplesFolder() + '/' + file;
    try {
        if (!bundled.open(QIODevice::ReadOnly))
            throw InputError("This build lacks the example " + file.toStdString() + '.');
        writeFile(path.toStdString(), bundled.readAll().toStdString());
        open(path);
    } catch (const InputError& error) {
        emit session_.failed(error.what());
    }
}

void Opener::remember(const QString& file) {
    constexpr int mostRecent = 10;
    const QString path = QFileInfo(file).absoluteFilePath();
    QStringList paths = QSettings().value("recent").toStringList();
    paths.removeAll(path);
    paths.prepend(path);
    QSettings().setValue("recent", paths.mid(0, mostRecent));
    listRecent();
}

void Opener::listRecent() {
    recent->clear();
    for (const QString& path : QSettings().value("recent").toStringList())
        recent->addAction(QString(path).replace("&", "&&"), this, [this, path] { open(path); });
    recent->setEnabled(!recent->isEmpty());
}

} // namespace driftmap
