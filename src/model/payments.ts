/**
 * The least payments, none negative, that end all envy, where `envy[i][j]` is by how much i prefers j's bundle to its
 * own. Each is the heaviest path of envy from that agent. There are none if some cycle has a positive weight.
 */
export function leastPayments(envy: readonly (readonly bigint[])[]): bigint[] | undefined {
  const payments = envy.map(() => 0n);
  for (let pass = 0; pass < envy.length; pass++) {
    let raised = false;
    for (let agent = 0; agent < envy.length; agent++) {
      for (let other = 0; other < envy.length; other++) {
        const needed = envy[agent][other] + payments[other];
        if (other !== agent && needed > payments[agent]) [payments[agent], raised] = [needed, true];
      }
    }
    if (!raised) return payments;
  }
  return undefined;
}
