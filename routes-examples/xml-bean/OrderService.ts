interface Order {
  lines: { item: string; quantity: number; cents: number }[];
}

export class EmptyOrderException extends Error {}

export class OrderService {
  taxPercent = 0;

  // The parameter is declared as data, so a JSON body arrives parsed.
  price(order: Order) {
    if (order.lines.length === 0)
      throw new EmptyOrderException('An order needs at least one line.');
    const net = order.lines.reduce((sum, { quantity, cents }) => sum + quantity * cents, 0);
    const tax = Math.round((net * this.taxPercent) / 100);
    return { net, tax, total: net + tax };
  }
}
