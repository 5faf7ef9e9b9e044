// What the heading of a column says that it holds.
import type { Right } from '../../src-shared/finance/problem.ts';
import { plainWord } from '../../src-shared/input/suggest.ts';
import type { Entry } from '../sheets/sheet.ts';

/** A heading matches as a whole, with its words run together. So "Bid Qty" is no bid. */
const PHRASES = {
  strike: `strike strikes strikeprice strikepx strikepr strkpric strikelevel k exerciseprice basispreis`,
  moneyness: `moneyness ks kspot strikespot relativestrike spotmoneyness forwardmoneyness fwdmoneyness kf
    logmoneyness`,
  expiry: `expiry expiries expiration expirationdate expirydate expdate exdate exp expiredate expirydt
    xprydt expires expirationtimestamp maturity maturities maturitydate mat tenor tenors term pillar
    pillardate enddate exdividenddate exdivdate t ttm tte tau timetomaturity timetoexpiry
    timetoexpiration year years yearfraction month months day days dte daystoexpiry daystoexpiration
    daystomaturity yearstomaturity yearstoexpiry laufzeit echeance maturite`,
  time: `time times`,
  date: `date quotedate tradedate traddt asof asofdate valuationdate datadate pricingdate curvedate
    observationdate snapshotdate timestamp datetime quotedatetime quotetime quotereadtime
    creationtimestamp datum`,
  traded: `lasttradedate lasttradetime`,
  right: `type typ cpflag cp pc right callput putcall callorput putorcall cepe optntp flag kind side
    contracttype putcallflag callputflag iscall isput`,
  root: `root ticker symbol underlyingsymbol underlyingticker actsymbol tckrsymb secid`,
  style: `exercisestyle exercise style`,
  bid: `bid bidprice bidpx pxbid`,
  ask: `ask askprice askpx pxask offer offerprice`,
  price: `price prices mid midprice midpoint pxmid mark markprice premium settle settlement settlepr
    settleprice settlementprice sttlmpric`,
  last: `last lastprice lastsale ltp pxlast close closeprice`,
  vol: `iv ivol impliedvolatility impliedvol impliedvols implvol implvolatility impvol markiv midiv ivmid
    midvol volatility sigma blackvol atmvol atmiv`,
  /** Volume, unless the table has nothing else to quote. */
  volOrVolume: `vol vols`,
  bidVol: `bidiv ivbid bidvol volbid bidimpliedvol bidimpliedvolatility`,
  askVol: `askiv ivask askvol volask askimpliedvol askimpliedvolatility`,
  spot: `spot spotprice s indexprice indexlevel estimateddeliveryprice stockprice`,
  underlying: `underlying underlyingprice underlyinglast underlyingvalue underlyingclose undrlygpric
    activeunderlyingprice`,
  forward: `forward forwards fwd f impfwd implfwd impliedforward impliedfwd forwardprice fwdprice future
    futureprice futuresprice`,
};

export type Role = keyof typeof PHRASES;

const ROLES = new Map(
  Object.entries(PHRASES).flatMap(([role, phrases]) =>
    phrases.split(/\s+/).map((phrase) => [phrase, role as Role] as const),
  ),
);

/** These add nothing, as in best_bid, bid_1545, or the Bid.1 and bid_x that pandas writes. */
const FILLER = /^(?:best|option|eod|in|pct|percent|\d+|[xy])$/;

export function rightIn(entry: Entry): Right | undefined {
  if (/^(?:c|ce|calls?)$/i.test(String(entry))) return 'call';
  return /^(?:p|pe|puts?)$/i.test(String(entry)) ? 'put' : undefined;
}

export function wordsOf(heading: Entry): string[] {
  const parted = String(heading)
    .slice(0, 200)
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2');
  return plainWord(parted).match(/\p{L}+|\d+/gu) ?? [];
}

export interface Heading {
  role?: Role;
  /** As in "Call Bid" or "P_IV". */
  side?: Right;
}

export function headingOf(entry: Entry): Heading {
  const words = wordsOf(String(entry).replace(/(?<=.)[([].*[)\]]$/, '')).filter(
    (word) => !FILLER.test(word),
  );
  const whole = ROLES.get(words.join(''));
  if (whole) return { role: whole };
  const [, right, value] = /^(call|put|c|p)(bid|ask|mid|price|last|iv)$/.exec(words.join('')) ?? [];
  if (right) return { side: rightIn(right), role: ROLES.get(value) };
  const side = wordsOf(entry).map(rightIn).find(Boolean);
  const rest = words.filter((word) => !rightIn(word)).join('');
  const withoutUnit = rest.replace(/(?<=.)(?:years|yrs|months|days)$/, '');
  return { side, role: side && rest === '' ? 'price' : ROLES.get(withoutUnit) };
}

export const roleOf = (entry: Entry): Role | undefined => headingOf(entry).role;
