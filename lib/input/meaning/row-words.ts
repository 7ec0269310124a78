import { isNo, isYes } from '../values/cells.ts';
import { wordsOf } from '../values/names.ts';

// The words by which exports say what a row is.

/** A return is negative demand, a retired item is not active, and a held lot is not stock. */
export type Verdict = 'keep' | 'drop' | 'return' | 'retired' | 'held' | 'unknown';

export type TableKind = 'demand' | 'open_orders' | 'items' | 'other';

type Words = [RegExp, Verdict][];

const CALLED_OFF =
  /\b(cancel|void|delete|reject|declin|fail|abort|storn|annul|anulad|abgelehnt|geloscht)|^(lost|expired|test)$/;
const NOT_YET =
  /\b(draft|quot(e|es|ation)|estimate|rfq|request for|pro ?forma|requisition|planned|proposed|entwurf|angebot|brouillon|devis|borrador)\b/;
const PARTLY =
  /\b(not|partial(ly)?|partly|part|teil\w*|awaiting)\b.*\b(cancel|receiv|deliver|ship|bill|invoic|refund|return|complet|gelief|fulfil)|^teil(ge)?liefer/;
const RETURN = /\b(refund|return|credit|rma|chargeback|gutschrift|retour|ruckgabe|avoir|devolucion|abono)/;
const NO_SALE =
  /\b(purchas|transfer|adj(mt|ust|\b)|stock ?(take|count)|inventory|opening|scrap|write ?(off|down)|output|goods receipt|einkauf|umlager|inventur|zugang|wareneingang|achat|transfert|compra|traslado|payment\b(?! (received|complete))|fee\b)|^(receipt|bill|count|in|inbound)$/;
const SALE =
  /\b(sale|sold|order|invoic|ship|deliver|complet|closed|fulfil|paid|open|confirm|post|releas|approv|process|pending|dispatch|consum|issue|billed|done|active|final|picked|packed|verkauf|rechnung|auftrag|geliefert|abgeschlossen|vente|factur|livre|venta)|^(ok|item|product|out|outbound|new|normal|standard|actuals?|valid)$/;
const STILL_OPEN = /\bto (receive|deliver)\b|\bpending (receipt|delivery)|\breceipt pending/;
const SETTLED =
  /\b(closed|complete|received|delivered|billed|invoiced|to bill|pending bill|done|finished|fulfilled|erledigt|geliefert|abgeschlossen|cloture|recu|cerrad|recibid)|\b(to approve|(pending|awaiting|waiting)( \w+)? approval|unapproved)/;
const ON_ITS_WAY =
  /\b(open|confirm|approv|releas|order|sent|issued|transit|ship|dispatch|acknowledg|accepted|active|pending|submitted|placed|production|progress|late|overdue|delayed|offen|bestellt|bestatigt|ouvert|abiert)|^(new|ok|firm)$/;
const RETIRED =
  /\b(inactive|not active|discontinu|obsolete|disabled|archived|retired|deleted|delisted|inaktiv|ausgelistet)|^(eol|end of life)$/;
const HELD = /\b(quarantin|damaged|expired|qc|inspection|defect|gesperrt)|^(blocked|on hold|hold)$/;

/** The first that matches decides. A line whose status is "returned" is the sale itself, where a type names a row of its own. */
const WORDS: Record<Exclude<TableKind, 'other'> | 'demand_status', Words> = {
  demand: [
    [PARTLY, 'keep'],
    [CALLED_OFF, 'drop'],
    [NOT_YET, 'drop'],
    [/\bpurchas|^(forecast|budget|plan|target)$/, 'drop'],
    [RETURN, 'return'],
    [NO_SALE, 'drop'],
    [SALE, 'keep'],
  ],
  demand_status: [
    [PARTLY, 'keep'],
    [CALLED_OFF, 'drop'],
    [NOT_YET, 'drop'],
    [/^(fully )?(returned|refunded)$/, 'drop'],
    [RETURN, 'return'],
    [/^(purchase|transfer|adjustment)$/, 'drop'],
    [SALE, 'keep'],
  ],
  open_orders: [
    [STILL_OPEN, 'keep'],
    [PARTLY, 'keep'],
    [CALLED_OFF, 'drop'],
    [NOT_YET, 'drop'],
    [SETTLED, 'drop'],
    [RETURN, 'drop'],
    [/^purchase|^(po|item|standard|normal)$/, 'keep'],
    [ON_ITS_WAY, 'keep'],
  ],
  items: [
    [RETIRED, 'retired'],
    [HELD, 'held'],
    [/\b(active|aktiv|available|released|unrestricted|current|live|enabled|stock)|^(ok|new)$/, 'keep'],
  ],
};

const STATUS =
  /^((order|line|po|document|doc|item|product|sku|stock|lot|fulfill?ment|financial|payment|delivery|shipment|invoice|sales|lifecycle)?(status|state)|statut|estado|zustand)$/;
const TYPE =
  /^((transaction|trans|txn|entry|movement|document|doc|order|line|record|voucher|invoice)?(type|kind)|transaction|(beleg|buchungs|bewegungs)art|typ|tipo)$/;
/** A column of yes and no, whose name is itself such a word. */
const FLAG =
  /^(is)?(cancell?ed|void(ed)?|deleted|draft|closed|return|refund|disabled|archived|inactive|discontinued|obsolete|retired|storniert)(flag)?$/;

const verdictBy = (words: Words, text: string): Verdict =>
  words.find(([pattern]) => pattern.test(text))?.[1] ?? 'unknown';

/** How to judge the values of a column with this key, if it says what a row is. */
export function judgeFor(table: TableKind, key: string): ((value: string) => Verdict) | undefined {
  const flag = FLAG.exec(key)?.[2];
  if (flag !== undefined) {
    const verdict = table === 'other' ? (CALLED_OFF.test(flag) ? 'drop' : 'keep') : verdictBy(WORDS[table], flag);
    return (value) => (isNo(value) ? 'keep' : isYes(value) ? verdict : 'unknown');
  }
  if (!STATUS.test(key) && (table === 'items' || !TYPE.test(key))) return undefined;
  if (table === 'other')
    return STATUS.test(key)
      ? (value) =>
          verdictBy(
            [
              [CALLED_OFF, 'drop'],
              [NOT_YET, 'drop'],
              [SALE, 'keep'],
            ],
            wordsOf(value).join(' '),
          )
      : undefined;
  const words = WORDS[table === 'demand' && STATUS.test(key) ? 'demand_status' : table];
  return (value) => verdictBy(words, wordsOf(value).join(' '));
}
