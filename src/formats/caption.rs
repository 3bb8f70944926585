//! Finds the TeX in a deck's caption, and turns its usual commands into the little TeX that the
//! page draws.

/// The page's formulas are drawn by recursion, so a longer one stays text.
const MOST_BYTES: usize = 300;

/// Each command, and what stands for it. An empty one is dropped, and its argument stays.
const COMMANDS: &str = "\
     alpha=α beta=β gamma=γ delta=δ epsilon=ε varepsilon=ε zeta=ζ eta=η theta=θ kappa=κ lambda=λ \
     mu=μ nu=ν xi=ξ pi=π rho=ρ sigma=σ tau=τ phi=φ varphi=φ chi=χ psi=ψ omega=ω Gamma=Γ Delta=Δ \
     Theta=Θ Lambda=Λ Pi=Π Sigma=Σ Phi=Φ Psi=Ψ Omega=Ω ell=ℓ le=≤ leq=≤ ge=≥ geq=≥ ne=≠ neq=≠ \
     approx=≈ sim=∼ in=∈ notin=∉ subset=⊂ subseteq=⊆ cup=∪ cap=∩ setminus=∖ emptyset=∅ cdot=· \
     times=× pm=± to=→ rightarrow=→ Rightarrow=⇒ implies=⇒ iff=⇔ infty=∞ forall=∀ exists=∃ mid=| \
     dots=… ldots=… cdots=⋯ lceil=⌈ rceil=⌉ lfloor=⌊ rfloor=⌋ prime=′ max=max min=min ln=ln \
     log=log exp=exp lim=lim inf=inf sup=sup Pr=Pr dfrac=\\frac tfrac=\\frac mathrm=\\text \
     operatorname=\\text qquad=\\quad mathbb= mathbf= mathcal= left= right= displaystyle=";

/// A stretch of a caption: plain text, or a formula in the TeX that the page draws.
#[derive(Debug, PartialEq)]
pub(crate) enum CaptionPart<'a> {
    Text(&'a str),
    Math(String),
}

/// Replaces each of the [`COMMANDS`]. Any other command stays as it is.
fn translated(tex: &str) -> String {
    let mut pieces = tex.split('\\');
    let mut done = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (name, rest) =
            piece.split_at(piece.bytes().take_while(u8::is_ascii_alphabetic).count());
        match COMMANDS.split(' ').find_map(|entry| entry.strip_prefix(name)?.strip_prefix('=')) {
            // The space keeps a name such as ln apart from the letter before it.
            Some(word) if word.starts_with(|c: char| c.is_ascii_alphabetic()) => {
                done.extend([" ", word, rest])
            }
            Some(symbol) => done.extend([symbol, rest]),
            None => done.extend(["\\", piece]),
        }
    }
    done
}

/// The byte positions of the first formula's two dollar signs. As in Pandoc, a formula has no blank
/// just inside them and no digit just after them, so prices stay text.
fn first_formula(text: &str) -> Option<(usize, usize)> {
    text.match_indices('$').find_map(|(open, _)| {
        let (tex, after) = text[open + 1..].split_once('$')?;
        let is_formula = (1..=MOST_BYTES).contains(&tex.len())
            && tex.trim() == tex
            && !after.starts_with(|c: char| c.is_ascii_digit());
        is_formula.then_some((open, open + 1 + tex.len()))
    })
}

/// Splits a caption into text and formulas by turns. It starts and ends with text, which may be
/// empty.
pub(crate) fn parts(mut text: &str) -> Vec<CaptionPart<'_>> {
    let mut parts = Vec::new();
    while let Some((open, close)) = first_formula(text) {
        parts.extend([
            CaptionPart::Text(&text[..open]),
            CaptionPart::Math(translated(&text[open + 1..close])),
        ]);
        text = &text[close + 1..];
    }
    parts.push(CaptionPart::Text(text));
    parts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tex_is_found_and_translated() {
        let found = parts(r"So $\mathbb{E}[\alpha_u] \ge \frac{1}{e} \foo$.");
        assert_eq!(
            found,
            [
                CaptionPart::Text("So "),
                CaptionPart::Math(r"{E}[α_u] ≥ \frac{1}{e} \foo".into()),
                CaptionPart::Text(".")
            ]
        );
    }

    #[test]
    fn prices_and_markup_stay_text() {
        let long = format!("${}$", "{".repeat(9_999));
        for text in ["Bids of $5 and $6", "$5-$6", "$$", "*a* @u0 {a|b} <b> $", "$ x $", &long] {
            assert_eq!(parts(text), [CaptionPart::Text(text)]);
        }
    }
}
