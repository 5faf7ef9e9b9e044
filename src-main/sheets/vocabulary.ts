/** The words of headings, in the languages that data vendors write them in. */
import { plainWord } from '../../src-shared/input/suggest.ts';

/** A phrase is written with no spaces, as it is matched against a heading's words run together. */
const WORDS = {
  open: `open opening first otwarcie otwarcia eröffnung eröffn eröffnungskurs erster ouverture ouv ouvr premier
    apertura abertura öppning åpning avaus nyitó otevření açılış pembukaan mởcửa открытие откр открытия
    відкриття 开盘 開盤 始値 시가 άνοιγμα افتتاح פתיחה`,
  high: `high highest max maximum najwyższy maksymalny maks maksimum hoch höchst höchstkurs tageshoch haut plushaut
    máximo máxima massimo hoog hoogste högsta høy ylin yüksek tertinggi cao максимум макс максимальная
    最高 高値 고가 υψηλό`,
  low: `low lowest min minimum najniższy minimalny tief tiefst tiefstkurs tagestief bas plusbas mínimo mínima
    laag laagste lägsta lav alin düşük terendah thấp минимум мин минимальная 最低 安値 저가 χαμηλό`,
  close: `close closing zamknięcie zamknięcia schluss schlusskurs clôture fermeture cierre fechamento fecho chiusura
    slot slotkoers stängning slutkurs sluttkurs lukkekurs päätös záró závěr kapanış penutupan đóngcửa
    закрытие закр закрытия закриття 收盘 收盤 收市 終値 종가 κλείσιμο إغلاق סגירה`,
  last: `last latest settle settlement ltp zuletzt letzter dernier último última ostatnio laatste senaste
    şimdi terakhir lầncuối последняя посл 最新 현재가 结算 結算`,
  price: `price prices px prc value nav level rate kurs preis cours prix precio preço cotação cotización
    prezzo valor valeur valore wert koers cena fiyat harga giá цена курс значение стоимость ціна 价格 價格 价 價
    净值 单位净值 価格 株価 基準価額 가격 legalcloseprice obsvalue`,
  quote: `bid ask mid offer geld brief compra venta venda`,
  adjusted: `adj adjusted adjust ajustado ajusté bereinigt aggiustata 调整 复权 前复权 后复权 調整後 修正 수정`,
  volume: `volume vol tickvol volumes volumen volumi volym wolumen obrót obroty obrotu umsatz stück stücke turnover amount
    qty quantity trades numtrades shares sharestraded quantité quantidade negócios hacim hac kl khốilượng
    объём обьем оборот количество обсяг 成交量 成交额 成交額 成交金额 成交金額 成交股數 成交筆數 交易量
    出来高 売買高 売買代金 거래량 거래대금`,
  return: `return returns ret retx logret change changes chg pct pchg percent diff var variation variación
    variação variazione rendite veränderung rendement rendimiento retorno rentabilidade zmiana fark изм
    изменение доходность 涨跌 涨跌幅 涨跌额 漲跌 收益率 前日比 騰落率 変化率 등락률 대비 변동 %`,
  other: `prev previous pre preclose prevclose lag vwap wap waprice average avg mean ma sma ema rsi macd
    dividend dividends div split splits capitalgains factor marketcap mktcap capitalization openint
    openinterest oi spread eps pe yield earnings count vortag anterior veille 前收 前收盘 昨收 换手率 振幅 均价
    总市值 流通市值 市值 時価総額 시가총액 aum netassets totalnetassets totalassets sharesoutstanding
    純資産 純資産総額`,
  date: `date dates datetime timestamp time day period timeperiod tradedate caldt unix epoch datum zeit
    fecha data dia dato tarih tanggal ngày päivä дата время период 日期 时间 時間 日付 日時 年月日 年月 날짜 일자`,
  year: `year yr jahr année año ano anno rok год 年 年份 연도`,
  month: `month monat mois mes mese miesiąc месяц 月 月份 월`,
  ticker: `ticker tickers symbol symbols sym tic code tscode secid ric isin cusip permno security stock
    instrument asset symbole símbolo simbolo código тикер код 代码 股票代码 证券代码 代號 コード 銘柄コード
    종목코드`,
  name: `name shortname company fund currency coin series geo country nom nombre nome nazwa название
    наименование 名称 名稱 銘柄 銘柄名 종목명`,
  counter: `index idx id row rownames no nr num number n obs unnamed lp 序号 番号`,
};

export type Meaning = keyof typeof WORDS;

const MEANINGS = new Map(
  Object.entries(WORDS).flatMap(([meaning, words]) =>
    words.split(/\s+/).map((word) => [plainWord(word), meaning as Meaning] as const),
  ),
);

export const meaningOf = (word: string): Meaning | undefined => MEANINGS.get(plainWord(word));

/** A single character is too likely to come out of a wrong code page by chance. */
export const isKnownWord = (word: string): boolean =>
  word.length > 1 &&
  (meaningOf(word) ?? meaningOf(word.replace(/(?<=..)[价價]$/, ''))) !== undefined;
