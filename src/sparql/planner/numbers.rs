//! Numbers of XML Schema's four numeric types, for arithmetic and sorting.

use oxigraph::model::vocab::xsd;
use oxigraph::model::{Literal, NamedNodeRef};
use oxsdatatypes::{Decimal, Double, Float, Integer};
use spareval::ExpressionTerm;

const NUMERIC_TYPES: [NamedNodeRef<'static>; 16] = [
    xsd::INTEGER,
    xsd::DECIMAL,
    xsd::FLOAT,
    xsd::DOUBLE,
    xsd::LONG,
    xsd::INT,
    xsd::SHORT,
    xsd::BYTE,
    xsd::NON_NEGATIVE_INTEGER,
    xsd::POSITIVE_INTEGER,
    xsd::NON_POSITIVE_INTEGER,
    xsd::NEGATIVE_INTEGER,
    xsd::UNSIGNED_LONG,
    xsd::UNSIGNED_INT,
    xsd::UNSIGNED_SHORT,
    xsd::UNSIGNED_BYTE,
];

/// A `Decimal` is stored as an integer, which is its value multiplied by this number.
const UNITS_IN_ONE: i128 = 10_i128.pow(18);

#[derive(Debug, Clone, Copy)]
pub enum Number {
    Integer(Integer),
    Decimal(Decimal),
    Float(Float),
    Double(Double),
}

/// The two operands of an arithmetic operation, after they have been converted to the same numeric
/// type.
enum PromotedPair {
    Integers(Integer, Integer),
    Decimals(Decimal, Decimal),
    Floats(Float, Float),
    Doubles(Double, Double),
}

impl Number {
    pub fn is_type(datatype: NamedNodeRef<'_>) -> bool {
        NUMERIC_TYPES.contains(&datatype)
    }

    /// Returns the number that a term stands for, if it is numeric. A number with too many digits
    /// for its type becomes the nearest number of a wider type.
    pub fn of(term: &ExpressionTerm) -> Option<Self> {
        Some(match *term {
            ExpressionTerm::OtherTypedLiteral { ref value, ref datatype } => {
                if !Self::is_type(datatype.as_ref()) {
                    return None;
                }
                Self::of_long_text(value)?
            }
            ExpressionTerm::IntegerLiteral(number) => Self::Integer(number),
            ExpressionTerm::DecimalLiteral(number) => Self::Decimal(number),
            ExpressionTerm::FloatLiteral(number) => Self::Float(number),
            ExpressionTerm::DoubleLiteral(number) => Self::Double(number),
            _ => return None,
        })
    }

    fn of_long_text(text: &str) -> Option<Self> {
        let digits = text.trim_start_matches(['+', '-']);
        if digits.len() < 19 || !digits.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.') {
            return None;
        }
        text.parse().map(Self::Decimal).or_else(|_| text.parse().map(Self::Double)).ok()
    }

    pub fn literal(self) -> Literal {
        match self {
            Self::Integer(number) => number.into(),
            Self::Decimal(number) => number.into(),
            Self::Float(number) => number.into(),
            Self::Double(number) => number.into(),
        }
    }

    /// Returns `None` if the sum is too large.
    pub fn plus(self, other: Self) -> Option<Self> {
        Some(match self.promoted_with(other) {
            PromotedPair::Integers(a, b) => Self::Integer(a.checked_add(b)?),
            PromotedPair::Decimals(a, b) => Self::Decimal(a.checked_add(b)?),
            PromotedPair::Floats(a, b) => Self::Float(a + b),
            PromotedPair::Doubles(a, b) => Self::Double(a + b),
        })
    }

    /// Returns `None` if the product is too large.
    pub fn times(self, other: Self) -> Option<Self> {
        Some(match self.promoted_with(other) {
            PromotedPair::Integers(a, b) => Self::Integer(a.checked_mul(b)?),
            PromotedPair::Decimals(a, b) => Self::Decimal(decimal_product(a, b)?),
            PromotedPair::Floats(a, b) => Self::Float(a * b),
            PromotedPair::Doubles(a, b) => Self::Double(a * b),
        })
    }

    /// Returns `None` if the quotient is too large, or if an integer or a decimal is divided by
    /// zero.
    pub fn divided_by(self, other: Self) -> Option<Self> {
        Some(match self.promoted_with(other) {
            PromotedPair::Integers(a, b) => Self::Decimal(decimal_quotient(a.into(), b.into())?),
            PromotedPair::Decimals(a, b) => Self::Decimal(decimal_quotient(a, b)?),
            PromotedPair::Floats(a, b) => Self::Float(a / b),
            PromotedPair::Doubles(a, b) => Self::Double(a / b),
        })
    }

    /// Returns a key by which numbers of all four types can be sorted together. Comparing them as
    /// SPARQL does would give no total order, since SPARQL rounds one number to the type of the
    /// other.
    pub fn sort_key(self) -> (Decimal, i64) {
        let double = self.double();
        let nearest = match self {
            Self::Integer(number) => number.into(),
            Self::Decimal(number) => number,
            Self::Float(_) | Self::Double(_) => {
                let bound = if double < Double::from(0) { Decimal::MIN } else { Decimal::MAX };
                Decimal::try_from(double).unwrap_or(bound)
            }
        };
        // The sort key is a number's nearest decimal, followed by an integer that breaks ties. Ties
        // occur between numbers that are very large or very close together. NaN sorts last.
        let double = f64::from(double);
        let magnitude = double.abs().to_bits().cast_signed();
        (nearest, if double < 0.0 { -magnitude } else { magnitude })
    }

    /// Brings two numbers to the same type by converting the narrower one, as XPath does. From
    /// narrow to wide, the types are integer, decimal, float and double.
    fn promoted_with(self, other: Self) -> PromotedPair {
        match (self, other) {
            (Self::Integer(a), Self::Integer(b)) => PromotedPair::Integers(a, b),
            (Self::Integer(a), Self::Decimal(b)) => PromotedPair::Decimals(a.into(), b),
            (Self::Decimal(a), Self::Integer(b)) => PromotedPair::Decimals(a, b.into()),
            (Self::Decimal(a), Self::Decimal(b)) => PromotedPair::Decimals(a, b),
            (Self::Double(_), _) | (_, Self::Double(_)) => {
                PromotedPair::Doubles(self.double(), other.double())
            }
            _ => PromotedPair::Floats(self.double().into(), other.double().into()),
        }
    }

    fn double(self) -> Double {
        match self {
            Self::Integer(number) => number.into(),
            Self::Decimal(number) => number.into(),
            Self::Float(number) => number.into(),
            Self::Double(number) => number,
        }
    }
}

/// Multiplies, and cuts the product to 18 decimal places. `Decimal`'s own method is not used
/// because it fails when the product has more places.
fn decimal_product(a: Decimal, b: Decimal) -> Option<Decimal> {
    let [a, b] = [a, b].map(units);
    let of_whole_part = (a / UNITS_IN_ONE).checked_mul(b)?;
    let fraction = a % UNITS_IN_ONE;
    let of_fraction = fraction * (b / UNITS_IN_ONE) + fraction * (b % UNITS_IN_ONE) / UNITS_IN_ONE;
    of_whole_part.checked_add(of_fraction).map(from_units)
}

/// Divides digit by digit, to 18 decimal places.
fn decimal_quotient(a: Decimal, b: Decimal) -> Option<Decimal> {
    let [a, b] = [a, b].map(units);
    let mut quotient = a.checked_div(b)?;
    let mut remainder = a % b;
    for _ in 0..UNITS_IN_ONE.ilog10() {
        remainder = remainder.checked_mul(10)?;
        quotient = quotient.checked_mul(10)?.checked_add(remainder / b)?;
        remainder %= b;
    }
    Some(from_units(quotient))
}

fn units(number: Decimal) -> i128 {
    i128::from_be_bytes(number.to_be_bytes())
}

fn from_units(units: i128) -> Decimal {
    Decimal::from_be_bytes(units.to_be_bytes())
}
