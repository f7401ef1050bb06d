// Joins two people's changes to one layout, turbine by turbine. Where both changed the same, mine stands.
const same = (one, other) => JSON.stringify(one) === JSON.stringify(other);
const MOST_NAMED = 5;

export function merge(before, mine, theirs) {
  const clashes = [];
  function pick([was, my, their], told) {
    if (same(was, my)) return their;
    if (!same(was, their) && !same(my, their)) clashes.push(told(their));
    return my;
  }
  const boundary = pick([before, mine, theirs].map((each) => each.boundary), () => "changed the boundary");
  const named = [before, mine, theirs].map(({ turbines }) => new Map(turbines.map((turbine) => [turbine.name, turbine])));
  const turbines = [...new Set([...named[1].keys(), ...named[2].keys()])].map((name) =>
    pick(named.map((all) => all.get(name)), (their) => (their ? `put ${name} at ${their.latitude}, ${their.longitude}` : `removed ${name}`)),
  );
  const more = clashes.length > MOST_NAMED ? [`changed ${clashes.length - MOST_NAMED} more`] : [];
  return { turbines: turbines.filter(Boolean), boundary, clashes: [...clashes.slice(0, MOST_NAMED), ...more] };
}
