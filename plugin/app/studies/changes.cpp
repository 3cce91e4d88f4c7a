#include "plugin/app/studies/changes.hpp"

#include <algorithm>

#include "geodata/base/language.hpp"
#include "plugin/app/solve/reasons.hpp"

namespace rahyab::studies {
namespace {

using build::GoneWork;
using dispatch::Cause;

std::string why_changed(const dispatch::Change& change, const std::string& vehicle,
                        const build::Job& job) {
    switch (change.cause) {
        case Cause::not_listed:
            return tr("It was not in the earlier plan");
        case Cause::vehicle_missing:
            return tr("{} is not in today's fleet", vehicle);
        case Cause::gave_way:
            return tr("Its place on {} was needed for other work", vehicle);
        case Cause::saving:
            return tr("Taking it off {} makes a real saving, or room for other work", vehicle);
        case Cause::broken_rule:
            break;
    }
    const std::string rule = solve::describe_violation(change.rule, job.problem).text;
    if (change.rule_task == change.task)
        return tr("On {} it would break a rule: {}", vehicle, rule);
    if (change.rule_task < 0) return tr("The day of {} would break a rule: {}", vehicle, rule);
    return tr("The day of {} would break a rule at '{}': {}", vehicle,
              job.work[change.rule_task].label.id, rule);
}

NamedChange name_gone_work(const GoneWork& gone, const build::Job& job) {
    NamedChange change{
        ChangeKind::removed,
        {.id = gone.id, .at = gone.at.value_or(LonLat{}), .has_position = gone.at.has_value()},
        gone.vehicle};
    switch (gone.why) {
        case GoneWork::Why::unknown:
            change.reason = tr("It is no longer in the scenario");
            break;
        case GoneWork::Why::not_due:
            change.reason = tr("It is not due today");
            break;
        case GoneWork::Why::surplus_visit:
            change.reason = tr("It needs fewer visits than the earlier plan lists");
            break;
        case GoneWork::Why::left_out:
            const auto work = std::ranges::find(job.left_out, gone.id,
                                                [](const auto& one) { return one.label.id; });
            change.label = work->label;
            change.reason = work->reason.text;
    }
    return change;
}

}  // namespace

std::vector<NamedChange> name_changes(const std::vector<dispatch::Change>& changes,
                                      const build::EarlierPlan& earlier,
                                      const solve::Outcome& outcome) {
    const build::Job& job = outcome.job;
    std::vector<NamedChange> named;
    for (const dispatch::Change& change : changes) {
        NamedChange& one = named.emplace_back();
        one.label = job.work[change.task].label;
        if (change.from_day >= 0) one.from_vehicle = earlier.vehicle_names[change.from_day];
        one.reason = why_changed(change, one.from_vehicle, job);
        if (change.to_route >= 0) {
            one.kind = change.from_day < 0 ? ChangeKind::added : ChangeKind::moved;
            one.to_vehicle = outcome.vehicle_names[change.to_route];
            continue;
        }
        one.kind = ChangeKind::removed;
        one.reason = tr("{}. It is now unserved", one.reason);
    }
    for (const GoneWork& gone : earlier.gone) named.push_back(name_gone_work(gone, job));
    std::ranges::stable_sort(named, {}, &NamedChange::kind);
    return named;
}

}  // namespace rahyab::studies
