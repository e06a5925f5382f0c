#include "tests/differential/reference/plan.h"

#include <utility>

namespace plateau::reference {
namespace {

Features draw_features(Random& random) {
  return {.defer = random.percent(55),
          .receive = random.percent(25),
          .null_events = random.percent(20),
          .integers = random.percent(35),
          .references = random.percent(15),
          .variables = random.percent(40),
          .counting = random.percent(35),
          .event_limits = random.percent(15),
          .queue_limits = random.percent(12),
          .hot_states = random.percent(55),
          .announce = random.percent(60),
          .halt = random.percent(15),
          .assume = random.percent(20),
          .tuples = random.percent(15),
          .bags = random.percent(20),
          .broadcasts = random.percent(15),
          .modules = random.percent(25)};
}

std::vector<int> draw_inbox(int events, Random& random) {
  std::vector<int> inbox(random.between(events == 2 ? 1 : 2, events == 2 ? 2 : 3));
  int event = random.below(events);
  for (int& slot : inbox) slot = event++ % events;
  return inbox;
}

// Every queue has one sender: Main, the last machine, and so on down, perhaps back to Main.
void connect_pipeline(std::vector<Role>& roles, Random& random) {
  const int last = static_cast<int>(roles.size()) - 1;
  roles[0].targets = {last};
  for (int type = last; type > 1; --type) roles[type].targets = {type - 1};
  if (random.percent(35)) roles[1].targets = {0};
}

// All send to the first machine.
void connect_fan_in(std::vector<Role>& roles, Random& random) {
  for (Role& role : roles) {
    role.targets = {1};
    role.is_source = true;
  }
  roles[1].targets.assign(random.percent(35) ? 1 : 0, 0);
  roles[1].is_source = false;
}

// A machine knows Main, itself and those created before it.
void connect_freely(std::vector<Role>& roles, Random& random) {
  for (int type = 1; std::cmp_less(type, roles.size()); ++type) {
    roles[0].targets.push_back(type);
    roles[type].is_source = random.percent(30);
    for (int target = 0; target <= type; ++target) {
      if (random.percent(target == type ? 15 : 55)) roles[type].targets.push_back(target);
    }
  }
}

void add_server(Plan& plan, Random& random) {
  Role& server = plan.roles[random.one_of(plan.roles[0].targets)];
  if (server.gate) return;
  server.serves = true;
  plan.request = server.inbox.front();
  plan.reply = plan.events++;
}

void add_timer(Plan& plan, Random& random) {
  Role& timer = plan.roles[random.one_of(plan.roles[0].targets)];
  if (timer.gate || timer.serves) return;
  timer.tick = plan.events++;
  if (timer.targets.empty()) timer.targets = {0};
}

void draw_habits(Role& role, const Features& uses, Random& random) {
  role.through_interface = uses.modules && random.percent(50);
  role.twin_through_interface = uses.modules && random.percent(50);
  if (random.percent(12)) role.ignored = random.one_of(role.inbox);
  role.retires = random.percent(12);
}

}  // namespace

Plan draw_plan(Random& random) {
  Plan plan = {draw_features(random), random.between(2, 4), random.weighted({45, 35, 13, 7}), {}};
  plan.roles.resize(2 + random.weighted({45, 40, 15}));
  for (Role& role : plan.roles) role.inbox = draw_inbox(plan.events, random);
  plan.roles[0].is_source = true;
  const int shape = random.weighted({40, 30, 30});
  if (shape == 0) connect_pipeline(plan.roles, random);
  if (shape == 1) connect_fan_in(plan.roles, random);
  if (shape == 2) connect_freely(plan.roles, random);

  Role& gated = plan.roles[plan.roles[0].targets.front()];
  if (gated.inbox.size() > 1 && random.percent(35)) gated.gate = gated.inbox.back();

  Role& last = plan.roles.back();
  const int types = static_cast<int>(plan.roles.size());
  last.is_late = types > 2 && !last.gate && random.percent(20);
  last.has_twin = !last.is_late && types < kMaxMachines &&
                  random.percent(plan.uses.broadcasts || plan.uses.modules ? 50 : 12);
  if (last.is_late) {
    last.creator = random.percent(50) ? 0 : types - 2;  // These two know all the others.
    plan.roles[last.creator].targets.push_back(types - 1);
  }
  if (random.percent(15)) add_server(plan, random);
  if (random.percent(12)) add_timer(plan, random);
  for (Role& role : plan.roles) draw_habits(role, plan.uses, random);
  return plan;
}

}  // namespace plateau::reference
