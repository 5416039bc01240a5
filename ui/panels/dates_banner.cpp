#include "ui/panels/dates_banner.h"

#include "ui/draw/theme.h"

namespace driftmap {

Banner* makeDatesBanner(Loader& loader) {
    auto* banner = new Banner;
    const auto ask = [banner, &loader] {
        const std::optional<Message> question = loader.session().map()->data->openQuestion();
        if (!question)
            return banner->hide();
        banner->showNote(qtText(question->text) + " What is 03/04?");
        banner->offer("3 April", [&loader] { loader.chooseDates(DateOrder::DayFirst); });
        banner->offer("March 4", [&loader] { loader.chooseDates(DateOrder::MonthFirst); });
    };
    for (const auto signal : {&Session::opened, &Session::dataAttached})
        QObject::connect(&loader.session(), signal, banner, ask);
    return banner;
}

} // namespace driftmap
